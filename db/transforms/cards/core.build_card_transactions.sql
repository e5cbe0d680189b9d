-- Fills core.card_transaction: one row a distinct transaction. A copy can be in any load, so all are judged again.
CREATE PROCEDURE core.build_card_transactions AS
BEGIN
    -- Of lines alike in every value, the first by file name and line is kept, whatever the order of loads.
    DELETE FROM core.card_transaction;
    WITH numbered AS (
        SELECT
            line.*,
            ROW_NUMBER() OVER (
                PARTITION BY
                    elapsed_seconds, amount, is_fraud,
                    v1, v2, v3, v4, v5, v6, v7, v8, v9, v10, v11, v12, v13, v14,
                    v15, v16, v17, v18, v19, v20, v21, v22, v23, v24, v25, v26, v27, v28
                ORDER BY file_load.file_name, line.line_number, line.load_id) AS copy_number
        FROM staging.card_transactions AS line
        JOIN meta.file_load ON file_load.load_id = line.load_id
        WHERE line.load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_held = 1)
    )
    INSERT INTO core.card_transaction (
        load_id, line_number, elapsed_seconds, amount, is_fraud,
        v1, v2, v3, v4, v5, v6, v7, v8, v9, v10, v11, v12, v13, v14,
        v15, v16, v17, v18, v19, v20, v21, v22, v23, v24, v25, v26, v27, v28)
    SELECT
        load_id, line_number, elapsed_seconds, amount, is_fraud,
        v1, v2, v3, v4, v5, v6, v7, v8, v9, v10, v11, v12, v13, v14,
        v15, v16, v17, v18, v19, v20, v21, v22, v23, v24, v25, v26, v27, v28
    FROM numbered
    WHERE copy_number = 1;

    DELETE FROM meta.load_outcome WHERE load_id IN (SELECT load_id FROM meta.transform_scope);
    WITH staged AS (
        SELECT load_id, COUNT_BIG(*) AS row_count
        FROM staging.card_transactions
        WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_held = 1)
        GROUP BY load_id
    ),
    kept AS (SELECT load_id, COUNT_BIG(*) AS row_count FROM core.card_transaction GROUP BY load_id)
    INSERT INTO meta.load_outcome (load_id, outcome, row_count)
    SELECT load_id, 'kept', row_count FROM kept
    UNION ALL
    SELECT staged.load_id, 'duplicate', staged.row_count - COALESCE(kept.row_count, 0)
    FROM staged
    LEFT JOIN kept ON kept.load_id = staged.load_id
    WHERE staged.row_count > COALESCE(kept.row_count, 0);
END;
