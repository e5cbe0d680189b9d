-- One row an attempt to train a model. One that found too little data is kept too, so that it is not made again for nothing.
CREATE TABLE ml.training (
    training_id int NOT NULL PRIMARY KEY,
    model nvarchar(200) NOT NULL,
    outcome varchar(20) NOT NULL, -- trained, no_data or too_little_data
    message nvarchar(1000) NOT NULL,
    input_version varchar(64) NULL, -- of the definition and the view's rows; NULL where the view is not a transform
    definition nvarchar(max) NOT NULL, -- the model's JSON as it was
    training_rows bigint NOT NULL,
    validation_rows bigint NOT NULL,
    test_rows bigint NOT NULL,
    validation_from datetime2(3) NULL,
    test_from datetime2(3) NULL,
    trained_at datetime2(0) NOT NULL -- UTC
);

-- One row a feature that a training used.
CREATE TABLE ml.training_feature (
    training_id int NOT NULL,
    feature_number int NOT NULL,
    feature nvarchar(128) NOT NULL,
    feature_group nvarchar(max) NOT NULL,
    is_category bit NOT NULL
);

-- One row a load behind the rows that a training read.
CREATE TABLE ml.training_load (
    training_id int NOT NULL,
    load_id int NOT NULL
);

-- One row a learner or baseline in a training.
CREATE TABLE ml.candidate (
    training_id int NOT NULL,
    learner nvarchar(100) NOT NULL,
    is_baseline bit NOT NULL,
    is_chosen bit NOT NULL,
    parameters nvarchar(4000) NULL, -- JSON, as fitted: after early stopping
    fit_seconds float NULL,
    model_bytes varbinary(max) NULL -- the chosen learner's: ML.NET's zip, with the encoding of its features
);

-- One row a candidate, period and metric.
CREATE TABLE ml.score (
    training_id int NOT NULL,
    learner nvarchar(100) NOT NULL,
    period_name varchar(20) NOT NULL, -- validation or test
    metric varchar(40) NOT NULL,
    value float NOT NULL
);

-- One row an entity in ml.test_row.
CREATE TABLE ml.test_entity (
    training_id int NOT NULL,
    entity_key int NOT NULL,
    entity nvarchar(4000) NULL
);

-- One row a row of the test period, with the chosen learner's prediction. Only each model's newest training has rows.
CREATE TABLE ml.test_row (
    training_id int NOT NULL,
    entity_key int NOT NULL,
    observed_at datetime2(3) NOT NULL,
    actual float NOT NULL,
    predicted real NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX test_row_columns ON ml.test_row;
