-- An id from the MTA's older edition has the same name or position as one of today's, so the two ids are one station.
-- To confirm it, name another id, or keep it apart by giving its own id twice:
-- INSERT INTO core.subway_station_rule (station_id, same_as_id) VALUES ('H007', '119'), and transform.
-- Title: Old subway ids matched to today's stations
-- Severity: warns
SELECT old_id.word AS station_id, station.station_id AS same_as_id, station.station_name
FROM work.subway_alias AS merged
JOIN core.subway_word AS old_id ON old_id.word_key = merged.alias_key
JOIN core.subway_station AS station ON station.station_key = merged.station_key
WHERE old_id.word NOT IN (SELECT stated.station_id FROM core.subway_station_rule AS stated);
