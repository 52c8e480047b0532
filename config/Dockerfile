# Build from the repository's root: docker build --file config/Dockerfile --tag consensus .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN scripts/publish /app

FROM mcr.microsoft.com/dotnet/runtime-deps:10.0
COPY --from=build /app /app
COPY examples /job/examples
# A new volume takes its owner from the folder that it is mounted on.
RUN mkdir /job/certs /job/out && chown "$APP_UID" /job/certs /job/out
WORKDIR /job
USER $APP_UID
ENTRYPOINT ["/app/consensus"]
