-- An hour's casual and registered rentals do not add up to its count. The answers and the model take the count as it
-- is; mend the file and load it again with --replace.
-- Title: Rental hours that do not add up
-- Severity: warns
SELECT load_id, hour_start, casual, registered, rentals
FROM core.rental_hour
WHERE CAST(casual AS bigint) + registered <> rentals;
