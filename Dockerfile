FROM mcr.microsoft.com/dotnet/sdk:11.0 AS build
WORKDIR /source
COPY .editorconfig Directory.Build.props Directory.Packages.props README.md ./
COPY db db
COPY src src
RUN dotnet publish src/Cli --configuration Release --use-current-runtime --no-self-contained --output /app

FROM mcr.microsoft.com/dotnet/aspnet:11.0
# LightGBM needs OpenMP.
RUN apt-get update && apt-get install -y --no-install-recommends libgomp1 && rm -rf /var/lib/apt/lists/*
COPY --from=build /app /app
WORKDIR /home/app
USER app
ENTRYPOINT ["dotnet", "/app/warehouse.dll"]
