-- One row a rule: a bike trip outside the limits is excluded. NULL is no limit. The next transform applies a change.
CREATE TABLE core.bike_rule (
    exclusion varchar(20) NOT NULL,
    lowest decimal(9, 3) NULL,
    highest decimal(9, 3) NULL,
    unit varchar(10) NOT NULL,
    PRIMARY KEY (exclusion)
);
INSERT INTO core.bike_rule (exclusion, lowest, highest, unit) VALUES
    ('duration', NULL, NULL, 'minutes'),
    ('round_trip', NULL, NULL, 'minutes'),
    ('distance', NULL, NULL, 'km'),
    ('speed', NULL, NULL, 'km/h');
GO
GRANT UPDATE ON core.bike_rule TO warehouse_analyst;
GO
-- The outcome of a line that is left out may now be the name of a rule.
ALTER TABLE core.bike_line_left_out ADD measured float NULL; -- the value that broke the rule, in the rule's unit
