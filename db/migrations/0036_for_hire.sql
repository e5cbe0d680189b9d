-- One row a line of a TLC file of for-hire trips, in any layout.
CREATE TABLE staging.for_hire_trips (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    pickup_at datetime2(0) NOT NULL,
    dropoff_at datetime2(0) NULL,
    requested_at datetime2(0) NULL,
    on_scene_at datetime2(0) NULL,
    hvfhs_license_num nvarchar(40) COLLATE Latin1_General_BIN2 NULL,
    dispatching_base_num nvarchar(40) COLLATE Latin1_General_BIN2 NULL,
    dispatching_base_number nvarchar(40) COLLATE Latin1_General_BIN2 NULL, -- the files of 2018 have both columns
    originating_base_num nvarchar(40) COLLATE Latin1_General_BIN2 NULL,
    affiliated_base_num nvarchar(40) COLLATE Latin1_General_BIN2 NULL,
    pickup_zone_id smallint NULL,
    dropoff_zone_id smallint NULL,
    trip_miles decimal(13, 3) NULL,
    trip_seconds int NULL,
    base_passenger_fare decimal(12, 2) NULL,
    tolls decimal(12, 2) NULL,
    black_car_fund decimal(12, 2) NULL,
    sales_tax decimal(12, 2) NULL,
    congestion_surcharge decimal(12, 2) NULL,
    airport_fee decimal(12, 2) NULL,
    cbd_congestion_fee decimal(12, 2) NULL,
    tips decimal(12, 2) NULL,
    driver_pay decimal(12, 2) NULL,
    sr_flag nvarchar(40) COLLATE Latin1_General_BIN2 NULL,
    shared_request_flag bit NULL,
    shared_match_flag bit NULL,
    access_a_ride_flag bit NULL,
    wav_request_flag bit NULL,
    wav_match_flag bit NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX for_hire_trips_columns ON staging.for_hire_trips;

-- One row a licence or base of a high-volume company. Any other base's trips are those of 'Other for-hire'.
CREATE TABLE core.for_hire_company_rule (
    license_number nvarchar(40) COLLATE Latin1_General_BIN2 NOT NULL PRIMARY KEY, -- in capitals
    company nvarchar(40) NOT NULL
);
INSERT INTO core.for_hire_company_rule (license_number, company) VALUES
    (N'HV0002', N'Juno'), (N'B02907', N'Juno'), (N'B02908', N'Juno'), (N'B02914', N'Juno'), (N'B03035', N'Juno'),
    (N'HV0004', N'Via'), (N'B02800', N'Via'), (N'B03136', N'Via'),
    (N'HV0005', N'Lyft'), (N'B02510', N'Lyft'), (N'B02844', N'Lyft'), (N'B03406', N'Lyft'),
    (N'HV0003', N'Uber'), (N'B02395', N'Uber'), (N'B02404', N'Uber'), (N'B02512', N'Uber'), (N'B02598', N'Uber'),
    (N'B02617', N'Uber'), (N'B02682', N'Uber'), (N'B02764', N'Uber'), (N'B02765', N'Uber'), (N'B02835', N'Uber'),
    (N'B02836', N'Uber'), (N'B02864', N'Uber'), (N'B02865', N'Uber'), (N'B02866', N'Uber'), (N'B02867', N'Uber'),
    (N'B02869', N'Uber'), (N'B02870', N'Uber'), (N'B02871', N'Uber'), (N'B02872', N'Uber'), (N'B02875', N'Uber'),
    (N'B02876', N'Uber'), (N'B02877', N'Uber'), (N'B02878', N'Uber'), (N'B02879', N'Uber'), (N'B02880', N'Uber'),
    (N'B02882', N'Uber'), (N'B02883', N'Uber'), (N'B02884', N'Uber'), (N'B02887', N'Uber'), (N'B02888', N'Uber'),
    (N'B02889', N'Uber'), (N'B03404', N'Uber');

-- One row a rule: a trip outside the limits is excluded, but a wait outside them is only unknown. NULL is no limit.
CREATE TABLE core.for_hire_rule (
    rule_name varchar(20) NOT NULL PRIMARY KEY,
    lowest decimal(9, 3) NULL,
    highest decimal(9, 3) NULL,
    unit varchar(10) NOT NULL
);
INSERT INTO core.for_hire_rule (rule_name, lowest, highest, unit) VALUES
    ('duration', 1, 360, 'minutes'),
    ('distance', NULL, 300, 'miles'),
    ('speed', NULL, 80, 'mph'),
    ('fare', NULL, 2000, 'dollars'),
    ('wait', 0, 120, 'minutes');

-- One row a staged trip, kept or excluded. A value that its file does not give is NULL.
CREATE TABLE core.for_hire_trip (
    company nvarchar(40) NOT NULL,
    license_class varchar(11) NOT NULL, -- high_volume or other
    base_number nvarchar(40) NULL, -- of the base that dispatched it
    requested_at datetime2(0) NULL,
    pickup_at datetime2(0) NOT NULL,
    dropoff_at datetime2(0) NULL,
    wait_seconds bigint NULL,
    duration_seconds bigint NULL,
    distance_miles decimal(13, 3) NULL,
    pickup_zone_id smallint NULL,
    dropoff_zone_id smallint NULL,
    fare_amount decimal(12, 2) NULL, -- before tolls, tips, taxes and fees
    tolls_amount decimal(12, 2) NULL,
    taxes_and_fees decimal(12, 2) NULL,
    tip_amount decimal(12, 2) NULL,
    driver_pay decimal(12, 2) NULL, -- without tolls and tips
    is_shared_requested bit NULL,
    is_shared_matched bit NULL,
    is_access_a_ride bit NULL,
    is_wheelchair_requested bit NULL,
    is_wheelchair_vehicle bit NULL,
    exclusion varchar(20) NULL, -- duplicate, or the first rule that it breaks
    load_id int NOT NULL,
    line_number bigint NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX for_hire_trip_columns ON core.for_hire_trip;

-- One row a load, company and hour of pick-up within the load's period. Each flag is 1 if any of its lines has that.
CREATE TABLE work.for_hire_load_hour (
    load_id int NOT NULL,
    company nvarchar(40) NOT NULL,
    hour_start datetime2(0) NOT NULL,
    has_seconds int NOT NULL,
    has_dropoffs int NOT NULL,
    has_zones int NOT NULL,
    has_bases int NOT NULL,
    has_fares int NOT NULL
);

-- One row a line and a preferred load that holds the same trip.
CREATE TABLE work.for_hire_duplicate (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    original_load_id int NOT NULL,
    is_exact int NOT NULL -- 0 where either load lacks the seconds, the drop-offs or the zones
);

-- One row a load, day of pick-up, company and outcome.
CREATE TABLE core.for_hire_day_total (
    load_id int NOT NULL,
    calendar_on date NOT NULL,
    company nvarchar(40) NOT NULL,
    license_class varchar(11) NOT NULL,
    outcome varchar(40) NOT NULL, -- kept, duplicate, or the first rule that the trips broke
    trips bigint NOT NULL
);

-- One row a load, month and company, over kept trips. Each count of known trips is what its flag's share is of.
CREATE TABLE core.for_hire_month_total (
    load_id int NOT NULL,
    month_start date NOT NULL,
    company nvarchar(40) NOT NULL,
    trips bigint NOT NULL,
    paid_trips bigint NOT NULL, -- those with pay, a fare and a duration, which the next four sums are over
    paid_seconds bigint NULL,
    fares decimal(18, 2) NULL,
    driver_pay decimal(18, 2) NULL,
    tips decimal(18, 2) NULL,
    shared_requested_known bigint NOT NULL,
    shared_requested bigint NULL,
    shared_matched_known bigint NOT NULL,
    shared_matched bigint NULL,
    access_a_ride_known bigint NOT NULL,
    access_a_ride bigint NULL,
    wheelchair_requested_known bigint NOT NULL,
    wheelchair_requested bigint NULL,
    wheelchair_vehicle_known bigint NOT NULL,
    wheelchair_vehicle bigint NULL
);

-- One row a load, month, company and length of wait, over kept trips.
CREATE TABLE core.for_hire_wait_total (
    load_id int NOT NULL,
    month_start date NOT NULL,
    company nvarchar(40) NOT NULL,
    wait_seconds bigint NOT NULL,
    trips bigint NOT NULL,
    wheelchair_trips bigint NOT NULL -- those for which an accessible vehicle was requested
);

-- One row a load, day of pick-up, colour and outcome.
CREATE TABLE core.taxi_day_total (
    load_id int NOT NULL,
    calendar_on date NOT NULL,
    colour varchar(6) NOT NULL,
    outcome varchar(40) NOT NULL,
    trips bigint NOT NULL
);

-- One row a line of TLC's monthly report.
CREATE TABLE staging.tlc_totals (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    month_start date NOT NULL,
    license_class nvarchar(60) NOT NULL,
    trips_per_day decimal(12, 2) NOT NULL,
    shared_trips_per_day decimal(12, 2) NULL,
    farebox_per_day decimal(14, 2) NULL,
    unique_drivers int NULL,
    unique_vehicles int NULL,
    vehicles_per_day int NULL,
    avg_days_vehicles_on_road decimal(6, 2) NULL,
    avg_hours_per_day_per_vehicle decimal(6, 2) NULL,
    avg_days_drivers_on_road decimal(6, 2) NULL,
    avg_hours_per_day_per_driver decimal(6, 2) NULL,
    avg_minutes_per_trip decimal(6, 2) NULL,
    paid_by_card_pct decimal(6, 2) NULL
);

-- One row a month and class of licence, as the newest edition of TLC's monthly report that has it gives it.
CREATE TABLE core.tlc_month (
    month_start date NOT NULL,
    license_class nvarchar(60) NOT NULL,
    trips_per_day decimal(12, 2) NOT NULL,
    shared_trips_per_day decimal(12, 2) NULL,
    farebox_per_day decimal(14, 2) NULL,
    unique_drivers int NULL,
    unique_vehicles int NULL,
    vehicles_per_day int NULL,
    avg_days_vehicles_on_road decimal(6, 2) NULL,
    avg_hours_per_day_per_vehicle decimal(6, 2) NULL,
    avg_days_drivers_on_road decimal(6, 2) NULL,
    avg_hours_per_day_per_driver decimal(6, 2) NULL,
    avg_minutes_per_trip decimal(6, 2) NULL,
    paid_by_card_pct decimal(6, 2) NULL,
    load_id int NOT NULL,
    line_number bigint NOT NULL
);
GO
GRANT UPDATE ON core.for_hire_rule TO warehouse_analyst;
GRANT INSERT, UPDATE, DELETE ON core.for_hire_company_rule TO warehouse_analyst;
GO
-- For-hire files are published with the taxis'.
INSERT INTO meta.freshness_rule (source, most_days_old) VALUES ('for_hire_trips', 120);
