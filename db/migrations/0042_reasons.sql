-- What the check's opening comment says, and its first row in words. They are NULL until the check runs again.
ALTER TABLE meta.check_result ADD title nvarchar(1000) NULL;
ALTER TABLE meta.check_result ADD meaning nvarchar(4000) NULL;
ALTER TABLE meta.check_result ADD example_words nvarchar(1000) NULL;
GO
-- One row an outcome other than kept, with one taxi trip that had it.
CREATE TABLE work.taxi_example (
    outcome varchar(40) NOT NULL,
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    finding nvarchar(200) NULL -- the value that broke the rule, in words
);

-- One row an outcome other than kept, with one for-hire trip that had it.
CREATE TABLE work.for_hire_example (
    outcome varchar(40) NOT NULL,
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    finding nvarchar(200) NULL -- the value that broke the rule, in words
);

-- One row an outcome other than kept, with one bike trip that had it.
CREATE TABLE work.bike_example (
    outcome varchar(40) NOT NULL,
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    finding nvarchar(200) NULL -- the value that broke the rule, in words
);

-- One row an outcome other than kept, with one timed trip that had it.
CREATE TABLE work.timed_example (
    outcome varchar(40) NOT NULL,
    load_id int NOT NULL,
    line_number bigint NULL,
    finding nvarchar(200) NULL -- the value that broke the rule, in words
);
