-- One row, with the rows of core.bike_rule side by side. Within which limits must a trip lie?
CREATE VIEW core.bike_limit AS
SELECT
    -- The rules give durations in minutes.
    CAST(CEILING(60 * MAX(CASE WHEN exclusion = 'duration' THEN lowest END)) AS bigint) AS least_seconds,
    CAST(FLOOR(60 * MAX(CASE WHEN exclusion = 'duration' THEN highest END)) AS bigint) AS most_seconds,
    CAST(CEILING(60 * MAX(CASE WHEN exclusion = 'round_trip' THEN lowest END)) AS bigint) AS least_round_trip_seconds,
    CAST(FLOOR(60 * MAX(CASE WHEN exclusion = 'round_trip' THEN highest END)) AS bigint) AS most_round_trip_seconds,
    CAST(MAX(CASE WHEN exclusion = 'distance' THEN lowest END) AS float) AS least_km,
    CAST(MAX(CASE WHEN exclusion = 'distance' THEN highest END) AS float) AS most_km,
    CAST(MAX(CASE WHEN exclusion = 'speed' THEN lowest END) AS float) AS least_kmh,
    CAST(MAX(CASE WHEN exclusion = 'speed' THEN highest END) AS float) AS most_kmh
FROM core.bike_rule;
