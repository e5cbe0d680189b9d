-- One row per built-in source and outcome other than kept. Why is such a row left out, and what would be allowed?
-- A limit that is written here is a constant in the source's SQL. The others come from the settings tables.
CREATE VIEW work.outcome_reason AS
SELECT
    words.source, -- The source whose rows can have the outcome.
    words.outcome, -- The outcome, as meta.load_outcome names it.
    CAST(words.reason AS nvarchar(200)) AS reason, -- Why a row with this outcome is left out, as a sentence.
    COALESCE(setting.allowed, words.allowed) AS allowed -- The limit now in force, with its unit, if the rule has one.
FROM (
    VALUES
        ('bike_trips', 'duplicate', 'Another line holds the same trip, which counts once.', NULL),
        ('bike_trips', 'outside_area', 'The trip starts outside the New York area.',
            N'40.4 to 41.1° N, 73.6 to 74.4° W'),
        ('bike_trips', 'duration', 'The trip took too short or too long a time.', NULL),
        ('bike_trips', 'round_trip', 'The trip ended where it began, after too short or too long a time.', NULL),
        ('bike_trips', 'distance', 'The two ends of the trip are too near or too far apart.', NULL),
        ('bike_trips', 'speed', 'The average speed is not plausible.', NULL),
        ('taxi_trips', 'outside_period', 'The pick-up is outside the period of its file.',
            N'the month in the file name, or else from 2009 until the load'),
        ('taxi_trips', 'duplicate', 'Another file holds the same trip, which counts once.', NULL),
        ('taxi_trips', 'negative_duration', 'The drop-off is before the pick-up.', N'at least 0 minutes'),
        ('taxi_trips', 'negative_distance', 'The distance is below zero.', N'at least 0 miles'),
        ('taxi_trips', 'duration', 'The trip took too short or too long a time.', NULL),
        ('taxi_trips', 'distance', 'The trip went too short or too long a way.', NULL),
        ('taxi_trips', 'speed', 'The average speed is not plausible.', NULL),
        ('taxi_trips', 'fare', 'The fare is not plausible.', NULL),
        ('taxi_trips', 'reversal', 'The line has a negative total that cancels the charge of another line.', NULL),
        ('taxi_trips', 'passengers', 'The number of passengers is not plausible.', NULL),
        ('taxi_trips', 'payment_type', 'The kind of payment is not one that TLC has a code for.', NULL),
        ('for_hire_trips', 'outside_period', 'The pick-up is outside the period of its file.',
            N'the month in the file name, or else from 2015 until the load'),
        ('for_hire_trips', 'duplicate', 'Another file holds the same trip, which counts once.', NULL),
        ('for_hire_trips', 'negative_duration', 'The drop-off is before the pick-up.', N'at least 0 minutes'),
        ('for_hire_trips', 'negative_distance', 'The distance is below zero.', N'at least 0 miles'),
        ('for_hire_trips', 'duration', 'The trip took too short or too long a time.', NULL),
        ('for_hire_trips', 'distance', 'The trip went too short or too long a way.', NULL),
        ('for_hire_trips', 'speed', 'The average speed is not plausible.', NULL),
        ('for_hire_trips', 'fare', 'The fare is not plausible.', NULL),
        ('trip_durations', 'duplicate', 'Another line holds the same trip, which counts once.', NULL),
        ('trip_durations', 'impossible_place', 'An end of the trip is far from New York.',
            N'40.3 to 41.4° N, 73.2 to 74.6° W'),
        ('trip_durations', 'duration_outlier', 'The trip took far less or more time than most.',
            N'3.5 deviations from the median of the log'),
        ('trip_durations', 'speed_outlier', 'The trip was far slower or faster than most.',
            N'3.5 deviations from the median of the log'),
        ('subway_ridership', 'duplicate', 'Another line gives the same riders, and counts in its place.', NULL),
        ('subway_ridership', 'outside_calendar', 'The line is dated outside the calendar.', N'the years 2000 to 2040'),
        ('dock_status', 'duplicate', 'The station is in its snapshot twice, or another file has that snapshot.', NULL),
        ('dock_status', 'outside_calendar', 'The snapshot is dated outside the calendar.', N'the years 2000 to 2040'),
        ('dock_stations', 'duplicate', 'Another line has the same station in the same snapshot.', NULL),
        ('city_events', 'duplicate', 'A later line of the list has the same name, day, station and start.', NULL),
        ('city_events', 'superseded', 'A newer list has the same event.', NULL),
        ('city_events', 'outside_calendar', 'The event is dated outside the calendar.', N'the years 2000 to 2040'),
        ('weather', 'duplicate', 'A newer file has the same hour.', NULL),
        ('weather', 'summary', 'The line sums up a day or a month, and only hours are used.', NULL),
        ('card_transactions', 'duplicate', 'Another line holds the same transaction, which counts once.', NULL),
        ('taxi_zones', 'duplicate', 'Another line names the same zone, and counts in its place.', NULL),
        ('taxi_zone_shapes', 'duplicate', 'A newer file has the shape of the same zone.', NULL),
        ('tlc_totals', 'duplicate', 'Another line has the same month and class, and counts in its place.', NULL),
        ('rentals', 'duplicate', 'Another line has the same hour, and the highest count is kept.', NULL),
        ('rentals', 'not_on_the_hour', 'The time is not a whole hour.', NULL),
        ('rentals_uci', 'duplicate', 'Another line has the same hour, and the highest count is kept.', NULL),
        ('rentals_uci', 'not_on_the_hour', 'The time is not a whole hour.', NULL)
) AS words (source, outcome, reason, allowed)
LEFT JOIN work.rule_limit AS setting ON setting.source = words.source AND setting.outcome = words.outcome;
