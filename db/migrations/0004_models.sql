-- One row an attempt to train a model. One that found too little data is kept too, so that it is not made again for nothing.
CREATE TABLE ml.training (
    training_id int NOT NULL PRIMARY KEY,
    model nvarchar(200) NOT NULL,
    outcome varchar(20) NOT NULL, -- trained, no_data or too_little_data
    message nvarchar(1000) NOT NULL,
    input_version varchar(64) NULL, -- of the definition and the view's rows; NULL where the view is not a transform
    definition nvarchar(max) NOT NULL, -- the model's JSON as it was
    metric varchar(40) NULL, -- the one that chose the learner
    beats_baselines bit NOT NULL,
    training_rows bigint NOT NULL,
    validation_rows bigint NOT NULL,
    test_rows bigint NOT NULL,
    data_from datetime2(3) NULL,
    validation_from datetime2(3) NULL,
    test_from datetime2(3) NULL,
    data_until datetime2(3) NULL, -- the newest row that the serving model learned from
    test_mean float NULL, -- of the target's size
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
    rows_learned int NULL, -- by the fit that was tested
    model_bytes varbinary(max) NULL -- the chosen learner's, fitted again on all rows: a zip, with the encoding of its features
);

-- One row a candidate, period and metric.
CREATE TABLE ml.score (
    training_id int NOT NULL,
    learner nvarchar(100) NOT NULL,
    period_name varchar(30) NOT NULL, -- training, validation, test or test_without_optional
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

-- One row a fact about what a training relies on, in the order to read them.
CREATE TABLE ml.explanation (
    training_id int NOT NULL,
    place int NOT NULL,
    kind varchar(20) NOT NULL, -- group, feature, coefficient or rule
    learner nvarchar(100) NOT NULL,
    name nvarchar(max) NOT NULL,
    value float NOT NULL
);

-- One row a model that serves, with the training that does.
CREATE TABLE ml.current_model (
    model nvarchar(200) NOT NULL PRIMARY KEY,
    training_id int NOT NULL,
    predicted_version varchar(64) NULL, -- of the view's rows when it last predicted
    compared_version varchar(64) NULL -- and when it was last compared with what has arrived
);

-- One row a model, entity and time, with the newest prediction that was made for it.
CREATE TABLE ml.prediction (
    model nvarchar(200) NOT NULL,
    entity nvarchar(4000) NULL,
    predicted_for datetime2(3) NOT NULL,
    predicted float NOT NULL,
    lower_bound float NULL, -- of the 90% interval; NULL for a probability
    upper_bound float NULL,
    actual float NULL, -- once it has arrived
    training_id int NOT NULL,
    scoring_id int NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX prediction_columns ON ml.prediction;

-- One row a training and day, over rows that came after it with their targets, and so were never waiting to be scored.
CREATE TABLE ml.later_error (
    training_id int NOT NULL,
    observed_on date NOT NULL,
    row_count bigint NOT NULL,
    covered_rows bigint NULL, -- within the interval
    actual_sum float NOT NULL, -- of sizes
    error_sum float NOT NULL, -- predicted less actual
    size_sum float NOT NULL,
    square_sum float NOT NULL
);

-- While the trainer reads a view, one row if it needs no row before a day. The view may then skip older history. Empty otherwise.
CREATE TABLE ml.feature_scope (
    needed_from date NOT NULL
);
