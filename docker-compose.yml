# export MSSQL_SA_PASSWORD=… WAREHOUSE_DATA=./downloads
# docker compose run --rm warehouse
# Or, with WAREHOUSE_TOKEN set too: docker compose up --detach serve
# The folder must exist. Without WAREHOUSE_DATA, it is ./data.
services:
  sqlserver:
    image: mcr.microsoft.com/mssql/server:2022-latest
    platform: linux/amd64
    environment:
      ACCEPT_EULA: "Y"
      MSSQL_SA_PASSWORD: ${MSSQL_SA_PASSWORD:?Set MSSQL_SA_PASSWORD to eight or more characters of three kinds}
    ports:
      - "127.0.0.1:1433:1433"
    volumes:
      - sqlserver:/var/opt/mssql
    healthcheck:
      test:
        - CMD-SHELL
        - SQLCMDPASSWORD="$$MSSQL_SA_PASSWORD" /opt/mssql-tools18/bin/sqlcmd -S localhost -U sa -C -b -Q "IF EXISTS (SELECT 1 FROM sys.databases WHERE state_desc = 'RECOVERING') THROW 50000, 'Still recovering', 1"
      interval: 5s
      timeout: 10s
      retries: 30
      start_period: 20s

  warehouse: &warehouse
    build: .
    command: ["run", "/data"]
    depends_on:
      sqlserver:
        condition: service_healthy
    environment: &environment
      WAREHOUSE_WEBHOOK: ${WAREHOUSE_WEBHOOK:-}
      WAREHOUSE_DB: Server=sqlserver;Database=warehouse;User Id=sa;Password="${MSSQL_SA_PASSWORD}";TrustServerCertificate=True
    volumes:
      - type: bind
        source: ${WAREHOUSE_DATA:-./data}
        target: /data
        read_only: true

  serve:
    <<: *warehouse
    # A published port reaches the container from outside its loopback, so the server refuses to start with no token.
    command: ["serve", "/data", "--every", "1h", "--no-report", "--host", "0.0.0.0", "--allow-host", "serve"]
    profiles: [serve]
    environment:
      <<: *environment
      WAREHOUSE_TOKEN: ${WAREHOUSE_TOKEN:-}
    ports:
      - "127.0.0.1:8080:8080"
    restart: unless-stopped
    stop_grace_period: 1m

volumes:
  sqlserver:
