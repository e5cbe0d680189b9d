-- One row a federal holiday, on the day it falls and on the day it is observed. Filled by the tool.
CREATE TABLE core.holiday (
    holiday_on date NOT NULL PRIMARY KEY,
    holiday_name nvarchar(100) NOT NULL
);

-- One row a stretch of New York time with one offset from UTC. Filled by the tool from the time-zone database.
CREATE TABLE core.utc_offset (
    from_utc datetime2(0) NOT NULL PRIMARY KEY,
    until_utc datetime2(0) NOT NULL,
    offset_minutes smallint NOT NULL
);

-- One row an hour on a New York wall clock, 24 a day from 2000 to 2040, so that a join never loses or doubles a fact.
CREATE TABLE core.calendar_hour (
    hour_start datetime2(0) NOT NULL,
    calendar_on date NOT NULL,
    month_start date NOT NULL,
    calendar_year smallint NOT NULL,
    month_of_year smallint NOT NULL,
    day_of_year smallint NOT NULL,
    day_of_week smallint NOT NULL, -- 1 is Monday, 7 is Sunday
    weekday_name varchar(9) NOT NULL,
    hour_of_day smallint NOT NULL,
    season varchar(6) NOT NULL, -- winter (December to February), spring, summer or autumn
    part_of_day varchar(9) NOT NULL, -- night (0 to 5), morning, afternoon or evening
    is_weekend bit NOT NULL,
    is_holiday bit NOT NULL,
    is_lockdown bit NOT NULL,
    utc_offset_minutes smallint NOT NULL, -- in a skipped or repeated hour, the offset before the change
    is_skipped bit NOT NULL, -- 02:00 on the day in spring when it never shows
    is_repeated bit NOT NULL -- 01:00 on the day in autumn when it shows twice
);
CREATE CLUSTERED INDEX calendar_hour_by_time ON core.calendar_hour (hour_start);
