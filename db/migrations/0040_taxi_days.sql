-- One row a load, colour, day, pick-up zone and band of duration, over kept trips.
CREATE TABLE work.taxi_day_total (
    load_id int NOT NULL,
    colour varchar(6) NOT NULL, -- The kind of cab: yellow or green.
    calendar_on date NOT NULL, -- The day of the pick-up.
    pickup_zone_id smallint NULL, -- The taxi zone of the pick-up.
    from_minutes int NULL, -- The start of the band of duration, in minutes: 0, 5, 10, 20, 30 or 60. NULL if unknown.
    trips bigint NOT NULL, -- The kept trips.
    counted_trips bigint NOT NULL, -- The trips that state their passengers.
    passengers bigint NULL, -- The passengers of those trips.
    paid decimal(18, 2) NOT NULL, -- The total paid, in dollars.
    paid_with_passengers decimal(18, 2) NULL, -- The dollars paid on trips with at least one passenger.
    tipped_trips bigint NOT NULL, -- The trips with a recorded tip.
    well_tipped_trips bigint NOT NULL, -- The trips with a tip of $10 or more.
    distance_miles decimal(18, 3) NOT NULL, -- The total distance, in miles.
    duration_seconds bigint NULL, -- The total duration, in seconds.
    moving_trips bigint NOT NULL, -- The trips that have a speed, because they last more than no time.
    speed_sum_kmh float NULL, -- The sum of those trips' speeds, in km/h.
    seconds_with_fare bigint NULL, -- The seconds of the trips whose fare is known.
    earned decimal(18, 2) NULL -- The fares and tips of those trips, in dollars.
);
CREATE CLUSTERED COLUMNSTORE INDEX taxi_day_total_columns ON work.taxi_day_total;
