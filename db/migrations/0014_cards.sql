-- One row a line of the ULB card-fraud set. It has no dates, and v1 to v28 are the publisher's principal components.
CREATE TABLE staging.card_transactions (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    elapsed_seconds int NOT NULL, -- since the set's first transaction
    v1 float NOT NULL, v2 float NOT NULL, v3 float NOT NULL, v4 float NOT NULL, v5 float NOT NULL, v6 float NOT NULL, v7 float NOT NULL,
    v8 float NOT NULL, v9 float NOT NULL, v10 float NOT NULL, v11 float NOT NULL, v12 float NOT NULL, v13 float NOT NULL, v14 float NOT NULL,
    v15 float NOT NULL, v16 float NOT NULL, v17 float NOT NULL, v18 float NOT NULL, v19 float NOT NULL, v20 float NOT NULL, v21 float NOT NULL,
    v22 float NOT NULL, v23 float NOT NULL, v24 float NOT NULL, v25 float NOT NULL, v26 float NOT NULL, v27 float NOT NULL, v28 float NOT NULL,
    amount decimal(12, 2) NOT NULL,
    is_fraud bit NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX card_transactions_columns ON staging.card_transactions;

-- One row a distinct transaction, those with no label included.
CREATE TABLE core.card_transaction (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    elapsed_seconds int NOT NULL, -- since the set's first transaction
    v1 float NOT NULL, v2 float NOT NULL, v3 float NOT NULL, v4 float NOT NULL, v5 float NOT NULL, v6 float NOT NULL, v7 float NOT NULL,
    v8 float NOT NULL, v9 float NOT NULL, v10 float NOT NULL, v11 float NOT NULL, v12 float NOT NULL, v13 float NOT NULL, v14 float NOT NULL,
    v15 float NOT NULL, v16 float NOT NULL, v17 float NOT NULL, v18 float NOT NULL, v19 float NOT NULL, v20 float NOT NULL, v21 float NOT NULL,
    v22 float NOT NULL, v23 float NOT NULL, v24 float NOT NULL, v25 float NOT NULL, v26 float NOT NULL, v27 float NOT NULL, v28 float NOT NULL,
    amount decimal(12, 2) NOT NULL,
    is_fraud bit NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX card_transaction_columns ON core.card_transaction;
