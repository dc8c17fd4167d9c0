ARG HADOOP=3.4.3

# Only its files are used. On another processor, Hadoop does without its native library.
FROM --platform=linux/amd64 apache/hadoop:${HADOOP} AS hadoop

# The same Debian as below, since libdoubler.so needs the glibc that it was built with.
FROM rust:1-bookworm AS build
RUN apt-get update && apt-get install --yes --no-install-recommends openjdk-17-jdk-headless maven
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.m2 \
    --mount=type=cache,target=/usr/local/cargo/registry \
    make local

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install --yes --no-install-recommends \
      curl iproute2 jq openjdk-17-jre-headless procps \
    && rm -rf /var/lib/apt/lists/*
COPY --from=hadoop /opt/hadoop /opt/hadoop
COPY --from=build /source/dist /opt/doubler/dist
COPY hadoop-conf /opt/doubler/hadoop-conf
COPY docker /opt/doubler/docker
ENV PATH=/opt/doubler/docker/host:/opt/hadoop/bin:$PATH \
    HOST_FOLDER=/var/lib/host \
    HADOOP_CONF_DIR=/var/lib/host/conf \
    LANG=C.UTF-8
ENTRYPOINT ["entrypoint"]
