-- Rows with a longer lead than this were predicted across a gap. NULL for a model that crosses no gaps.
ALTER TABLE ml.scoring ADD horizon_hours int NULL;
GO
-- One row a model, entity and time shortly before the model's newest forecast. Each scoring replaces its model's rows.
CREATE TABLE ml.recent_actual (
    model nvarchar(200) NOT NULL,
    entity nvarchar(4000) NULL,
    total_name nvarchar(4000) NULL, -- the value of the model's total_by
    observed_at datetime2(3) NOT NULL,
    days_back int NOT NULL, -- 0 on the day on which the entity's forecast begins, and 1 on the day before
    actual float NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX recent_actual_columns ON ml.recent_actual;
