-- Trips summed by place, month and time of day, so that no answer about flows reads a trip.
-- A part_number is a six-hour part of the day, from 0 for the night to 3 for the evening.

-- One row a load, colour, month, part of the day and pair of zones, over kept trips.
CREATE TABLE core.taxi_zone_flow (
    load_id int NOT NULL,
    colour varchar(6) NOT NULL,
    month_start date NOT NULL,
    part_number smallint NOT NULL,
    origin_zone_id smallint NULL,
    destination_zone_id smallint NULL,
    trips bigint NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX taxi_zone_flow_columns ON core.taxi_zone_flow;

-- One row a load, colour, month, hour of the day and zone of pick-up, over kept trips.
CREATE TABLE core.taxi_zone_hour (
    load_id int NOT NULL,
    colour varchar(6) NOT NULL,
    month_start date NOT NULL,
    hour_of_day smallint NOT NULL,
    zone_id smallint NULL,
    trips bigint NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX taxi_zone_hour_columns ON core.taxi_zone_hour;

-- One row a load, month, part of the day and pair of zones, over kept trips.
CREATE TABLE core.for_hire_zone_flow (
    load_id int NOT NULL,
    month_start date NOT NULL,
    part_number smallint NOT NULL,
    origin_zone_id smallint NULL,
    destination_zone_id smallint NULL,
    trips bigint NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX for_hire_zone_flow_columns ON core.for_hire_zone_flow;

-- One row a load, month, hour of the day and zone of pick-up, over kept trips.
CREATE TABLE core.for_hire_zone_hour (
    load_id int NOT NULL,
    month_start date NOT NULL,
    hour_of_day smallint NOT NULL,
    zone_id smallint NULL,
    trips bigint NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX for_hire_zone_hour_columns ON core.for_hire_zone_hour;

-- One row a load and day on which it has a kept for-hire trip.
CREATE TABLE work.for_hire_flow_day (
    load_id int NOT NULL,
    calendar_on date NOT NULL
);

-- One row a month, part of the day and pair of docks. A dock is NULL where a trip has no station at that end.
CREATE TABLE core.bike_dock_flow (
    month_start date NOT NULL,
    part_number smallint NOT NULL,
    start_dock_key int NULL,
    end_dock_key int NULL,
    trips bigint NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX bike_dock_flow_columns ON core.bike_dock_flow;

-- One row a month, part of the day and pair of zones: core.bike_dock_flow summed over each zone's docks.
CREATE TABLE core.bike_zone_flow (
    month_start date NOT NULL,
    part_number smallint NOT NULL,
    origin_zone_id smallint NULL,
    destination_zone_id smallint NULL,
    trips bigint NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX bike_zone_flow_columns ON core.bike_zone_flow;

-- One row a dock, with the zone under which core.bike_zone_flow counts it.
CREATE TABLE work.bike_dock_zone (
    dock_key int NOT NULL,
    zone_id smallint NULL
);
