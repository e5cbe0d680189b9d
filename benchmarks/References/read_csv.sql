CREATE TABLE trips AS
FROM read_csv(getvariable('folder') || '/*.csv', header = true, auto_detect = false, columns = {
    ride_id: 'VARCHAR', rideable_type: 'VARCHAR', started_at: 'TIMESTAMP', ended_at: 'TIMESTAMP',
    start_station_name: 'VARCHAR', start_station_id: 'VARCHAR', end_station_name: 'VARCHAR', end_station_id: 'VARCHAR',
    start_lat: 'DOUBLE', start_lng: 'DOUBLE', end_lat: 'DOUBLE', end_lng: 'DOUBLE', member_casual: 'VARCHAR'});
