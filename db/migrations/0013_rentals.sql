-- One row a line of Kaggle's bike-sharing files. test.csv has none of the three counts.
CREATE TABLE staging.rentals (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    hour_start datetime2(0) NOT NULL,
    season_code smallint NOT NULL, -- 1 to 4: the quarters of the year in Kaggle's files
    is_holiday bit NOT NULL,
    is_working_day bit NOT NULL,
    weather_kind smallint NOT NULL, -- 1 clear, 2 mist, 3 light rain or snow, 4 heavy rain or snow
    temperature_c float NOT NULL,
    feels_like_c float NOT NULL,
    humidity_pct float NOT NULL,
    wind_kmh float NOT NULL,
    casual int NULL,
    registered int NULL,
    rentals int NULL
);

-- One row an hour in Washington, hours with no count included.
CREATE TABLE core.rental_hour (
    hour_start datetime2(0) NOT NULL PRIMARY KEY,
    season_code smallint NOT NULL,
    is_holiday bit NOT NULL,
    is_working_day bit NOT NULL,
    weather_kind smallint NOT NULL,
    temperature_c float NOT NULL,
    feels_like_c float NOT NULL,
    humidity_pct float NOT NULL,
    wind_kmh float NOT NULL,
    casual int NULL,
    registered int NULL,
    rentals int NULL,
    load_id int NOT NULL
);
