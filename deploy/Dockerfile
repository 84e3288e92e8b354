# Untested: this image has not been built. From the root of a clone:
#   docker build -f deploy/Dockerfile -t tagrange .

# The full image has the compiler that better-sqlite3 needs where it finds no prebuilt binary.
FROM node:20-bookworm AS build
WORKDIR /source
COPY . .
RUN npm pack && npm install -g --prefix /opt/tagrange --allow-scripts=better-sqlite3 ./tagrange-*.tgz

FROM node:20-bookworm-slim
COPY --from=build /opt/tagrange /opt/tagrange
ENV PATH=/opt/tagrange/bin:$PATH TAGRANGE_DB=/data/tagrange.db
RUN install -d -o node -g node /data
USER node
WORKDIR /data
VOLUME /data
EXPOSE 1883 8080
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:8080/healthz').then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["tagrange"]
# Listening beyond loopback needs TAGRANGE_MQTT_USERNAME, TAGRANGE_MQTT_PASSWORD and TAGRANGE_HTTP_TOKEN.
CMD ["serve", "--mqtt-host", "0.0.0.0", "--http-host", "0.0.0.0"]
