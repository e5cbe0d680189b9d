-- One row a vertex of a shapefile of taxi zones, in degrees.
CREATE TABLE staging.taxi_zone_shapes (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    shape_number int NOT NULL, -- the record's place in the file
    zone_id smallint NOT NULL, -- as the file has it; TLC's file repeats some
    feature_id int NULL, -- the file's OBJECTID
    borough nvarchar(100) NULL,
    zone_name nvarchar(200) NULL,
    ring_number int NOT NULL, -- within the shape
    is_hole bit NOT NULL,
    point_number int NOT NULL,
    longitude float NOT NULL,
    latitude float NOT NULL
);

-- One row a zone that has a shape, as the newest shapefile names it.
CREATE TABLE core.zone_shape (
    zone_id smallint NOT NULL,
    borough nvarchar(100) NULL,
    zone_name nvarchar(200) NULL,
    latitude float NULL, -- the centre of its largest ring
    longitude float NULL
);

-- One row a vertex of a zone's outline. A ring ends on its first point.
CREATE TABLE core.zone_point (
    zone_id smallint NOT NULL,
    shape_number int NOT NULL,
    ring_number int NOT NULL, -- within the zone
    is_hole bit NOT NULL,
    point_number int NOT NULL,
    longitude float NOT NULL,
    latitude float NOT NULL
);

-- One row a trapezoid that lies in one zone and one cell of a grid. No two overlap. x and y are longitude and latitude
-- in cells. At y, the west side is at x = west_low * (north - y) + west_high * (y - south), and the east side likewise.
CREATE TABLE work.zone_piece (
    cell_x int NOT NULL,
    cell_y int NOT NULL,
    south float NOT NULL,
    north float NOT NULL,
    west_low float NOT NULL,
    west_high float NOT NULL,
    east_low float NOT NULL,
    east_high float NOT NULL,
    zone_id smallint NOT NULL
);
CREATE CLUSTERED INDEX zone_piece_cell ON work.zone_piece (cell_x, cell_y);
