-- One row a federal holiday, on the day it falls and on the day it is observed. Filled by the tool.
CREATE TABLE core.holiday (
    holiday_on date NOT NULL PRIMARY KEY,
    holiday_name nvarchar(100) NOT NULL
);

-- One row a stretch of New York time with one offset from UTC. Filled by the tool from the time-zone database.
CREATE TABLE core.utc_offset (
    from_utc datetime2(0) NOT NULL PRIMARY KEY,
    until_utc datetime2(0) NOT NULL,
    offset_minutes smallint NOT NULL
);
