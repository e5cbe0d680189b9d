-- One row a line of a Citi Bike file, in either layout.
CREATE TABLE staging.bike_trips (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    ride_id nvarchar(64) NULL,
    rideable_type nvarchar(40) NULL,
    started_at datetime2(3) NOT NULL,
    ended_at datetime2(3) NOT NULL,
    stated_duration_seconds int NULL,
    start_station_id nvarchar(64) NULL,
    start_station_name nvarchar(200) NULL,
    start_latitude float NULL,
    start_longitude float NULL,
    end_station_id nvarchar(64) NULL,
    end_station_name nvarchar(200) NULL,
    end_latitude float NULL,
    end_longitude float NULL,
    bike_id int NULL,
    rider_type nvarchar(40) NULL,
    birth_year smallint NULL,
    gender smallint NULL
);
