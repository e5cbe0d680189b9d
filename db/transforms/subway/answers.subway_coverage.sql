-- One row, if any ridership is held. How much time do the subway's answers stand on?
CREATE VIEW answers.subway_coverage AS
WITH days AS (
    SELECT DISTINCT calendar_on FROM core.subway_fare_day
)
SELECT
    MIN(calendar_on) AS first_on, -- The first day with riders.
    MAX(calendar_on) AS last_on, -- The last day with riders.
    COUNT_BIG(*) AS days, -- The days that are held, wholly or in part.
    (SELECT COUNT_BIG(*) FROM core.subway_system_hour) AS hours -- The hours that are held. A daily total gives none.
FROM days
HAVING COUNT_BIG(*) > 0;
