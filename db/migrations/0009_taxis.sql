-- One row a line of a TLC file, yellow or green, in any layout.
CREATE TABLE staging.taxi_trips (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    pickup_at datetime2(0) NOT NULL,
    dropoff_at datetime2(0) NOT NULL,
    vendor nvarchar(40) COLLATE Latin1_General_BIN2 NULL, -- a code, or a word until 2014
    passenger_count smallint NULL,
    distance_miles decimal(13, 3) NOT NULL,
    rate_code smallint NULL,
    store_and_forward nvarchar(40) COLLATE Latin1_General_BIN2 NULL,
    pickup_zone_id smallint NULL,
    dropoff_zone_id smallint NULL,
    pickup_latitude float NULL,
    pickup_longitude float NULL,
    dropoff_latitude float NULL,
    dropoff_longitude float NULL,
    payment nvarchar(40) COLLATE Latin1_General_BIN2 NULL, -- a code, or a word until 2014
    trip_type smallint NULL,
    fare_amount decimal(12, 2) NOT NULL,
    extra decimal(12, 2) NULL,
    mta_tax decimal(12, 2) NULL,
    tip_amount decimal(12, 2) NULL,
    tolls_amount decimal(12, 2) NULL,
    ehail_fee decimal(12, 2) NULL,
    improvement_surcharge decimal(12, 2) NULL,
    congestion_surcharge decimal(12, 2) NULL,
    airport_fee decimal(12, 2) NULL,
    cbd_congestion_fee decimal(12, 2) NULL,
    total_amount decimal(12, 2) NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX taxi_trips_columns ON staging.taxi_trips;

-- One row a line of TLC's list of zones.
CREATE TABLE staging.taxi_zones (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    zone_id smallint NOT NULL,
    borough nvarchar(100) NULL,
    zone_name nvarchar(200) NULL,
    service_zone nvarchar(100) NULL
);

-- One row a zone, as the newest list names it.
CREATE TABLE core.taxi_zone (
    zone_id smallint NOT NULL,
    borough nvarchar(100) NULL,
    zone_name nvarchar(200) NULL,
    service_zone nvarchar(100) NULL
);

-- One row a colour and rule: a trip outside the limits is excluded. NULL is no limit. The next transform applies a change.
CREATE TABLE core.taxi_rule (
    colour varchar(6) NOT NULL,
    exclusion varchar(20) NOT NULL,
    lowest decimal(9, 3) NULL,
    highest decimal(9, 3) NULL,
    unit varchar(10) NOT NULL,
    PRIMARY KEY (colour, exclusion)
);
INSERT INTO core.taxi_rule (colour, exclusion, lowest, highest, unit) VALUES
    ('yellow', 'duration', 1, 240, 'minutes'), ('green', 'duration', 1, 360, 'minutes'),
    ('yellow', 'distance', 0.5, 25, 'miles'), ('green', 'distance', 0.5, 50, 'miles'),
    ('yellow', 'speed', NULL, 25, 'mph'), ('green', 'speed', NULL, 55, 'mph'),
    ('yellow', 'passengers', NULL, 5, 'people'), ('green', 'passengers', NULL, 5, 'people'),
    ('yellow', 'payment_type', 0, 6, 'code'), ('green', 'payment_type', 0, 6, 'code'),
    ('yellow', 'fare', NULL, 1000, 'dollars'), ('green', 'fare', NULL, 1000, 'dollars');
GO
GRANT UPDATE ON core.taxi_rule TO warehouse_analyst;
GO
-- One row a staged line with a negative total.
CREATE TABLE core.taxi_refund (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    colour varchar(6) NOT NULL,
    pickup_at datetime2(0) NOT NULL,
    dropoff_at datetime2(0) NOT NULL,
    pickup_zone_id smallint NOT NULL, -- -1 where the file has none
    refunded_amount decimal(12, 2) NOT NULL
);

-- One row a line with a negative total and a load that holds its twin.
CREATE TABLE core.taxi_twin (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    twin_load_id int NOT NULL
);

-- The rows of core.taxi_twin across two loads, as core.taxi_trip reflects them.
CREATE TABLE core.taxi_judged_twin (
    load_id int NOT NULL,
    line_number bigint NOT NULL
);

-- One row a load in core.taxi_trip. The revision rises whenever its trips are judged again.
CREATE TABLE core.taxi_load (
    load_id int NOT NULL,
    colour varchar(6) NOT NULL,
    revision int NOT NULL
);

-- One row a staged trip, kept or excluded.
CREATE TABLE core.taxi_trip (
    colour varchar(6) NOT NULL,
    pickup_at datetime2(0) NOT NULL,
    dropoff_at datetime2(0) NOT NULL,
    duration_seconds bigint NULL,
    distance_miles decimal(13, 3) NOT NULL,
    passenger_count smallint NULL,
    vendor_id smallint NULL,
    rate_code smallint NULL,
    payment_type smallint NULL, -- -1 for a word that has no code
    trip_type smallint NULL,
    is_stored_and_forwarded bit NULL,
    pickup_zone_id smallint NULL,
    dropoff_zone_id smallint NULL,
    pickup_latitude decimal(9, 6) NULL,
    pickup_longitude decimal(9, 6) NULL,
    dropoff_latitude decimal(9, 6) NULL,
    dropoff_longitude decimal(9, 6) NULL,
    fare_amount decimal(12, 2) NOT NULL,
    extra decimal(12, 2) NULL,
    mta_tax decimal(12, 2) NULL,
    tip_amount decimal(12, 2) NULL,
    tolls_amount decimal(12, 2) NULL,
    ehail_fee decimal(12, 2) NULL,
    improvement_surcharge decimal(12, 2) NULL,
    congestion_surcharge decimal(12, 2) NULL,
    airport_fee decimal(12, 2) NULL,
    cbd_congestion_fee decimal(12, 2) NULL,
    total_amount decimal(12, 2) NOT NULL,
    exclusion varchar(20) NULL, -- the first rule that it breaks
    load_id int NOT NULL,
    line_number bigint NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX taxi_trip_columns ON core.taxi_trip;
