-- One row a line of Kaggle's trip-duration files. test.csv has no drop-off time and no duration.
CREATE TABLE staging.trip_durations (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    trip_id nvarchar(40) COLLATE Latin1_General_BIN2 NOT NULL,
    pickup_at datetime2(0) NOT NULL,
    dropoff_at datetime2(0) NULL,
    vendor_id smallint NULL,
    passenger_count smallint NULL,
    pickup_latitude float NOT NULL,
    pickup_longitude float NOT NULL,
    dropoff_latitude float NOT NULL,
    dropoff_longitude float NOT NULL,
    store_and_forward nvarchar(10) NULL,
    duration_seconds int NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX trip_durations_columns ON staging.trip_durations;

-- One row a distinct trip, outliers and trips with no duration included.
CREATE TABLE core.timed_trip (
    trip_id nvarchar(40) COLLATE Latin1_General_BIN2 NOT NULL,
    pickup_at datetime2(0) NOT NULL,
    vendor_id smallint NULL,
    passenger_count smallint NULL,
    pickup_latitude float NOT NULL,
    pickup_longitude float NOT NULL,
    dropoff_latitude float NOT NULL,
    dropoff_longitude float NOT NULL,
    distance_km float NOT NULL, -- along the great circle
    bearing_degrees float NOT NULL, -- clockwise from north, at the pick-up
    duration_seconds int NULL,
    speed_kmh float NULL,
    exclusion varchar(20) NULL, -- impossible_place, duration_outlier or speed_outlier
    load_id int NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX timed_trip_columns ON core.timed_trip;

-- One row a measure, with the values outside which a trip is an outlier.
CREATE TABLE core.timed_trip_limit (
    measure varchar(20) NOT NULL, -- duration_seconds or speed_kmh
    median float NOT NULL,
    lowest float NOT NULL,
    highest float NOT NULL
);
