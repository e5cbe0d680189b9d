-- A day has lines with negative transfers. Their ridership counts and their transfers do not; has_negative_transfers
-- marks them in core.subway_ridership.
-- Title: Negative subway transfers
-- Severity: warns
SELECT calendar_on, SUM(negative_transfer_lines) AS line_count
FROM core.subway_fare_day
WHERE negative_transfer_lines > 0
GROUP BY calendar_on;
