-- An event's start or end is not a time of day, so it counts as missing. Write it as 19:30 or 7:30 PM, or leave it
-- empty, and load the list again with --replace.
-- Title: Events with unreadable times
-- Severity: warns
SELECT line.load_id, line.line_number, line.event_name, unread.spelling AS written_time
FROM staging.city_events AS line
JOIN core.city_event AS judged ON judged.load_id = line.load_id AND judged.line_number = line.line_number
JOIN work.city_event_time AS unread ON unread.spelling IN (line.start_time, line.end_time)
WHERE judged.exclusion IS NULL
    AND unread.minute_of_day IS NULL
    AND UPPER(unread.spelling) NOT IN (N'TBA', N'TBC', N'TBD', N'ALL DAY', N'N/A', N'-');
