-- One row a line of an MTA hourly ridership file. Text is binary, so that no scan folds its case.
CREATE TABLE staging.subway_ridership (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    observed_at datetime2(0) NOT NULL,
    station_id nvarchar(40) COLLATE Latin1_General_BIN2 NOT NULL,
    station_name nvarchar(400) COLLATE Latin1_General_BIN2 NULL,
    borough nvarchar(100) COLLATE Latin1_General_BIN2 NULL,
    transit_mode nvarchar(100) COLLATE Latin1_General_BIN2 NULL,
    payment_method nvarchar(100) COLLATE Latin1_General_BIN2 NULL,
    fare_class nvarchar(100) COLLATE Latin1_General_BIN2 NULL,
    ridership bigint NOT NULL,
    transfers bigint NULL,
    latitude float NULL,
    longitude float NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX subway_ridership_columns ON staging.subway_ridership;

-- One row a load and a way in which it writes a station id, mode, payment method or fare class.
CREATE TABLE core.subway_spelling (
    load_id int NOT NULL,
    field varchar(7) NOT NULL, -- station, mode, payment or class
    spelling nvarchar(100) COLLATE Latin1_General_BIN2 NOT NULL,
    word nvarchar(100) NOT NULL, -- what is meant
    word_key int NOT NULL -- one for each field and word; depends on the order of loading
);

-- One row a load and a way in which it describes a station.
CREATE TABLE core.subway_sighting (
    load_id int NOT NULL,
    spelling nvarchar(40) COLLATE Latin1_General_BIN2 NOT NULL,
    station_name nvarchar(400) COLLATE Latin1_General_BIN2 NULL,
    borough nvarchar(100) COLLATE Latin1_General_BIN2 NULL,
    latitude float NULL,
    longitude float NULL,
    last_seen_on date NOT NULL,
    line_count bigint NOT NULL
);

-- One row a station complex.
CREATE TABLE core.subway_station (
    station_key int NOT NULL, -- depends on the order of loading; no other column does
    station_id nvarchar(100) NOT NULL,
    station_name nvarchar(400) NOT NULL, -- the newest, or the id where no file names it
    borough nvarchar(100) NOT NULL, -- the newest, or Unknown
    latitude float NULL, -- the commonest position
    longitude float NULL
);

-- One row a line that no newer load replaces. A key is 0 where the file does not say.
CREATE TABLE core.subway_ridership (
    hour_start datetime2(0) NOT NULL,
    station_key int NOT NULL,
    mode_key int NOT NULL,
    payment_key int NOT NULL,
    class_key int NOT NULL,
    ridership bigint NOT NULL,
    transfers bigint NULL, -- NULL where the file gives none, or a negative number
    has_negative_transfers bit NOT NULL,
    load_id int NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX subway_ridership_columns ON core.subway_ridership;

-- One row a load and day that it has lines for.
CREATE TABLE core.subway_load_day (
    load_id int NOT NULL,
    calendar_on date NOT NULL,
    line_count bigint NOT NULL,
    kept_lines bigint NULL -- NULL for a day outside the calendar
);

-- The rows of core.subway_load_day that the five summaries below reflect.
CREATE TABLE core.subway_summed_day (
    load_id int NOT NULL,
    calendar_on date NOT NULL
);

-- One row a station and hour. An hour with no line is a zero if the station has lines that day and another has that hour.
CREATE TABLE core.subway_station_hour (
    station_key int NOT NULL,
    hour_start datetime2(0) NOT NULL,
    ridership bigint NOT NULL,
    transfers bigint NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX subway_station_hour_columns ON core.subway_station_hour;

-- One row a station and day that it has lines for.
CREATE TABLE core.subway_station_day (
    station_key int NOT NULL,
    calendar_on date NOT NULL,
    ridership bigint NOT NULL,
    transfers bigint NULL,
    ridership_with_transfers bigint NULL -- in the hours whose transfers are known
);
CREATE CLUSTERED COLUMNSTORE INDEX subway_station_day_columns ON core.subway_station_day;

-- One row an hour: core.subway_station_hour summed over the stations.
CREATE TABLE core.subway_system_hour (
    hour_start datetime2(0) NOT NULL,
    stations bigint NOT NULL,
    stations_with_transfers bigint NOT NULL, -- those whose transfers are known
    ridership bigint NOT NULL,
    transfers bigint NULL
);

-- One row a day, mode, payment method and fare class.
CREATE TABLE core.subway_fare_day (
    calendar_on date NOT NULL,
    mode_key int NOT NULL,
    payment_key int NOT NULL,
    class_key int NOT NULL,
    line_count bigint NOT NULL,
    negative_transfer_lines bigint NOT NULL,
    ridership bigint NOT NULL,
    transfers bigint NULL
);

-- One row a station, month, kind of day and hour of the day: core.subway_station_hour summed over those days.
CREATE TABLE core.subway_station_profile (
    station_key int NOT NULL,
    month_start date NOT NULL,
    is_day_off int NOT NULL,
    hour_of_day smallint NOT NULL,
    hours bigint NOT NULL,
    ridership bigint NOT NULL,
    squared_ridership float NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX subway_station_profile_columns ON core.subway_station_profile;

-- One row a station and four-hour band. An hour above the median is busy.
CREATE TABLE core.subway_band_median (
    station_key int NOT NULL,
    band_number int NOT NULL,
    median_ridership float NOT NULL, -- over the whole period, for the answers
    early_median_ridership float NULL -- over its first four fifths, for the model
);

-- One row a borough and hour, with how many of its stations were busy.
CREATE TABLE core.subway_borough_hour (
    borough nvarchar(100) NOT NULL,
    hour_start datetime2(0) NOT NULL,
    stations bigint NOT NULL,
    busy_stations bigint NOT NULL,
    ridership bigint NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX subway_borough_hour_columns ON core.subway_borough_hour;

-- One row a station and run of days with no gap longer than twelve weeks, which is as far as a feature looks back.
CREATE TABLE core.subway_spell (
    station_key int NOT NULL,
    first_on date NOT NULL,
    last_on date NOT NULL
);
