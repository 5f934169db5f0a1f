# The recommendation service. docs/service.md says how to run it.
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
RUN apt-get update && apt-get install -y --no-install-recommends cmake make g++
WORKDIR /source
COPY . .
RUN dotnet publish src/Server --configuration Release --output /app -property:RunAnalyzers=false

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN mkdir /data && chown "$APP_UID" /data
USER $APP_UID
VOLUME /data
EXPOSE 8080

# It refuses to start without SUBLINEAR_API_KEY.
ENTRYPOINT ["dotnet", "/app/Sublinear.Server.dll", "--data", "/data", "--urls", "http://*:8080"]
