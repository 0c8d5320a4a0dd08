FROM debian:bookworm-slim

# Without libharfbuzz-subset0, each PDF takes several times as long.
RUN apt-get update \
    && apt-get install -y --no-install-recommends \
        ca-certificates python3 python3-venv libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
    && rm -rf /var/lib/apt/lists/*

COPY . /src
RUN python3 -m venv /opt/coordbot \
    && /opt/coordbot/bin/pip install --no-cache-dir --constraint /src/constraints.txt /src \
    && useradd --uid 1000 --create-home coordbot \
    && install -d -o coordbot -g coordbot /desk

ENV PATH=/opt/coordbot/bin:$PATH COORDBOT_DESK=/desk
USER coordbot
WORKDIR /desk
VOLUME /desk

HEALTHCHECK --interval=2m --timeout=30s --start-period=2m CMD ["coordbot", "status"]
ENTRYPOINT ["coordbot"]
CMD ["run"]
