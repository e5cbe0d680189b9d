-- Kept taxi trips summed by load, so that a load's rows can be replaced alone and no answer reads every trip.

-- The rows of core.taxi_load that these summaries reflect.
CREATE TABLE core.taxi_summed_load (
    load_id int NOT NULL,
    revision int NOT NULL
);

-- One row a load and hour of pick-up.
CREATE TABLE core.taxi_hour_total (
    load_id int NOT NULL,
    hour_start datetime2(0) NOT NULL,
    trips bigint NOT NULL,
    counted_trips bigint NOT NULL, -- those with a passenger count
    passengers bigint NULL,
    paid decimal(18, 2) NOT NULL,
    paid_with_passengers decimal(18, 2) NULL, -- on trips with at least one
    tipped_trips bigint NOT NULL,
    well_tipped_trips bigint NOT NULL -- $10 or more
);

-- One row a load and pair of zones.
CREATE TABLE core.taxi_route_total (
    load_id int NOT NULL,
    pickup_zone_id smallint NULL,
    dropoff_zone_id smallint NULL,
    trips bigint NOT NULL,
    distance_miles decimal(18, 3) NOT NULL,
    paid decimal(18, 2) NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX taxi_route_total_columns ON core.taxi_route_total;

-- One row a load and duration.
CREATE TABLE core.taxi_duration_total (
    load_id int NOT NULL,
    duration_seconds bigint NOT NULL,
    trips bigint NOT NULL,
    distance_miles decimal(18, 3) NOT NULL,
    paid decimal(18, 2) NOT NULL,
    earned decimal(18, 2) NOT NULL -- fare and tip
);

-- One row a load, measure and step: a second, a thousandth of a mile, or a hundredth of a km/h.
CREATE TABLE core.taxi_measure_step (
    load_id int NOT NULL,
    measure varchar(12) NOT NULL,
    step bigint NOT NULL,
    trips bigint NOT NULL,
    total float NOT NULL,
    lowest float NOT NULL,
    highest float NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX taxi_measure_step_columns ON core.taxi_measure_step;
