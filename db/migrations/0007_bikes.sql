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
CREATE CLUSTERED COLUMNSTORE INDEX bike_trips_columns ON staging.bike_trips;

-- One row a station id as the publisher means it. Trips point here, since an id's station can change with any load.
CREATE TABLE core.bike_dock (
    dock_key int NOT NULL,
    station_id nvarchar(200) NOT NULL -- the name, where a file gives a name and no id
);

-- One row a way in which files write a dock's id.
CREATE TABLE core.bike_dock_spelling (
    spelling nvarchar(200) COLLATE Latin1_General_BIN2 NOT NULL,
    layout smallint NOT NULL, -- 1 without ride ids, 2 with them
    dock_key int NOT NULL
);

-- One row a name under which a load shows a dock, with its commonest position there.
CREATE TABLE core.bike_dock_sighting (
    load_id int NOT NULL,
    dock_key int NOT NULL,
    station_name nvarchar(200) NULL,
    latitude float NULL,
    longitude float NULL,
    position_sightings bigint NOT NULL, -- of the sightings, those at this position
    last_seen_on date NOT NULL,
    sightings bigint NOT NULL,
    departures bigint NOT NULL
);

-- One row a load and day that holds a ride id which also starts on another day.
CREATE TABLE core.bike_redated_ride (
    ride_id nvarchar(64) COLLATE Latin1_General_BIN2 NOT NULL,
    load_id int NOT NULL,
    started_on date NOT NULL
);

-- One row a distinct trip.
CREATE TABLE core.bike_trip (
    started_at datetime2(3) NOT NULL,
    ended_at datetime2(3) NOT NULL,
    duration_seconds int NULL,
    start_dock_key int NULL,
    end_dock_key int NULL,
    start_latitude decimal(9, 6) NULL,
    start_longitude decimal(9, 6) NULL,
    end_latitude decimal(9, 6) NULL,
    end_longitude decimal(9, 6) NULL,
    is_member bit NULL,
    is_electric bit NULL,
    bike_id int NULL,
    birth_year smallint NULL,
    gender smallint NULL,
    load_id int NOT NULL,
    line_number bigint NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX bike_trip_columns ON core.bike_trip;

-- One row a staged line that is not in core.bike_trip, with the reason.
CREATE TABLE core.bike_line_left_out (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    started_on date NOT NULL,
    outcome varchar(40) NOT NULL, -- duplicate or outside_area
    redated_ride_id nvarchar(64) COLLATE Latin1_General_BIN2 NULL -- set where the copy that counts starts on an earlier day
);
CREATE CLUSTERED COLUMNSTORE INDEX bike_line_left_out_columns ON core.bike_line_left_out;

-- One row a load, day of departure and outcome.
CREATE TABLE core.bike_load_day (
    load_id int NOT NULL,
    started_on date NOT NULL,
    outcome varchar(40) NOT NULL,
    row_count bigint NOT NULL
);

-- One row a day on which a trip has ever started or ended. The revision rises whenever those trips may have changed.
CREATE TABLE core.bike_trip_revision (
    calendar_on date NOT NULL,
    revision int NOT NULL
);

-- The rows of core.bike_trip_revision that the two totals below reflect.
CREATE TABLE core.bike_total_revision (
    calendar_on date NOT NULL,
    revision int NOT NULL
);

-- One row an hour of departure and kind of rider, over all trips.
CREATE TABLE core.bike_trip_hour (
    hour_start datetime2(0) NOT NULL,
    is_member bit NULL,
    trips bigint NOT NULL,
    timed_trips bigint NOT NULL, -- those with a duration
    duration_seconds bigint NULL
);

-- One row a dock and day with a departure or an arrival.
CREATE TABLE core.bike_dock_day (
    dock_key int NOT NULL,
    calendar_on date NOT NULL,
    departures bigint NOT NULL,
    arrivals bigint NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX bike_dock_day_columns ON core.bike_dock_day;

-- One row a dock, with the station that it belongs to.
CREATE TABLE core.bike_station_dock (
    dock_key int NOT NULL,
    station_key int NOT NULL
);

-- One row a station, under all its ids and names.
CREATE TABLE core.bike_station (
    station_key int NOT NULL, -- depends on the order of loading; no other column does
    station_id nvarchar(200) NOT NULL, -- the newest
    station_name nvarchar(200) NOT NULL, -- the newest
    station_label nvarchar(410) NOT NULL, -- unique: the name, with the id where stations share a name
    latitude float NULL,
    longitude float NULL,
    system_name varchar(40) NOT NULL, -- jersey_city or new_york
    is_depot bit NOT NULL,
    first_service_on date NULL, -- NULL where it only receives bikes
    last_service_on date NULL,
    departures bigint NOT NULL,
    arrivals bigint NOT NULL
);

-- One row a system and a day that a loaded file covers.
CREATE TABLE core.bike_covered_day (
    system_name varchar(40) NOT NULL,
    calendar_on date NOT NULL
);

-- One row a station and hour, on the covered days of its time in service. Quiet hours have zeros.
CREATE TABLE core.bike_station_hour (
    station_key int NOT NULL,
    hour_start datetime2(0) NOT NULL,
    departures bigint NOT NULL,
    arrivals bigint NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX bike_station_hour_columns ON core.bike_station_hour;

-- One row a station and day in core.bike_station_hour, with the revision of the trips that were counted.
CREATE TABLE core.bike_station_day (
    station_key int NOT NULL,
    calendar_on date NOT NULL,
    revision int NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX bike_station_day_columns ON core.bike_station_day;

-- One row a dock, with the station and system under which core.bike_station_hour counts it.
CREATE TABLE core.bike_counted_dock (
    dock_key int NOT NULL,
    station_key int NOT NULL,
    system_name varchar(40) NOT NULL
);

-- One row a month that core.bike_station_hour has ever held. The revision rises whenever its rows may have changed.
CREATE TABLE core.bike_station_hour_revision (
    month_start date NOT NULL,
    revision int NOT NULL
);

-- The rows of core.bike_station_hour_revision that the two summaries below reflect.
CREATE TABLE core.bike_demand_revision (
    month_start date NOT NULL,
    revision int NOT NULL
);

-- One row a system and hour: core.bike_station_hour summed over the system's stations.
CREATE TABLE core.bike_system_hour (
    system_name varchar(40) NOT NULL,
    hour_start datetime2(0) NOT NULL,
    stations bigint NOT NULL,
    departures bigint NOT NULL,
    arrivals bigint NOT NULL
);

-- One row a station, month, kind of day and hour of the day: core.bike_station_hour summed over those days.
CREATE TABLE core.bike_station_profile (
    station_key int NOT NULL,
    month_start date NOT NULL,
    is_weekend bit NOT NULL,
    hour_of_day smallint NOT NULL,
    hours bigint NOT NULL,
    departures bigint NOT NULL,
    arrivals bigint NOT NULL,
    squared_departures bigint NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX bike_station_profile_columns ON core.bike_station_profile;
