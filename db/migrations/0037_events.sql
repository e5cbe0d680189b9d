-- One row a line of a list of events. Times of day are text, because lists write them in many ways or not at all.
CREATE TABLE staging.city_events (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    event_id nvarchar(200) NULL,
    event_on date NOT NULL,
    start_time nvarchar(60) COLLATE Latin1_General_BIN2 NULL,
    end_time nvarchar(60) COLLATE Latin1_General_BIN2 NULL,
    venue_station_id nvarchar(40) NULL,
    venue nvarchar(200) NULL,
    event_name nvarchar(400) NOT NULL,
    event_type nvarchar(100) NULL,
    expected_attendance bigint NULL,
    listed_by nvarchar(400) NULL,
    listed_url nvarchar(2000) NULL,
    notes nvarchar(2000) NULL
);

-- One row a staged line, kept or excluded.
CREATE TABLE core.city_event (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    event_id nvarchar(200) NULL,
    event_name nvarchar(400) NOT NULL,
    event_type nvarchar(100) NULL,
    venue nvarchar(200) NULL,
    station_id nvarchar(100) NULL, -- the subway station that serves the venue
    event_on date NOT NULL,
    starts_at datetime2(0) NULL, -- NULL outside the calendar, as is ends_at
    ends_at datetime2(0) NULL,
    timing varchar(11) NOT NULL, -- stated, end_assumed or all_day
    expected_attendance bigint NULL,
    listed_by nvarchar(400) NULL,
    exclusion varchar(20) NULL -- the first rule that it breaks
);

-- One row a kept event and hour, from two hours before it starts until two hours after it ends.
CREATE TABLE core.city_event_hour (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    hour_start datetime2(0) NOT NULL
);
