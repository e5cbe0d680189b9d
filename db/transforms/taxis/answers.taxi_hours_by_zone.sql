-- One row per colour, zone and hour of pick-up, over kept trips. When do people take taxis from a zone?
-- It reads the trips themselves, so filter it.
CREATE VIEW answers.taxi_hours_by_zone AS
SELECT
    trip.colour,
    zone.zone_id,
    zone.zone_name,
    calendar.hour_start,
    calendar.calendar_on,
    calendar.weekday_name,
    calendar.hour_of_day,
    COUNT_BIG(*) AS trips -- The kept trips that began in the zone and hour.
FROM core.taxi_kept_trip AS trip
JOIN core.taxi_zone AS zone ON zone.zone_id = trip.pickup_zone_id
JOIN core.calendar_hour AS calendar ON calendar.hour_start = DATETRUNC(hour, trip.pickup_at)
GROUP BY
    trip.colour, zone.zone_id, zone.zone_name,
    calendar.hour_start, calendar.calendar_on, calendar.weekday_name, calendar.hour_of_day;
