-- One row per day on which a ride has become, or is no longer, a copy of a ride on an earlier day. Which days must be
-- judged again, although their own loads have not changed?
CREATE VIEW work.bike_redated_day AS
WITH recorded AS (
    SELECT redated_ride_id AS ride_id, started_on
    FROM core.bike_line_left_out
    WHERE redated_ride_id IS NOT NULL
),
newly_later AS (
    SELECT ride_id, started_on FROM core.bike_later_ride
    EXCEPT
    SELECT ride_id, started_on FROM recorded
),
no_longer_later AS (
    SELECT ride_id, started_on FROM recorded
    EXCEPT
    SELECT ride_id, started_on FROM core.bike_later_ride
)
SELECT started_on FROM newly_later
UNION
SELECT started_on FROM no_longer_later;
