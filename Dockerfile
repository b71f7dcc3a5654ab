ARG BASE=python:3.11-slim-bookworm

# hadolint ignore=DL3006
FROM ${BASE} AS build
WORKDIR /source
COPY requirements.txt ./
RUN python3 -m venv /opt/uaa && /opt/uaa/bin/pip install --no-cache-dir -r requirements.txt
COPY pyproject.toml README.md LICENSE ./
COPY uaa_core uaa_core
COPY components components
COPY assets assets
RUN /opt/uaa/bin/pip install --no-cache-dir --no-deps .

# hadolint ignore=DL3006
FROM ${BASE}
COPY --from=build /opt/uaa /opt/uaa
# /dev/shm stays writable when the root file system is read-only. Docker gives it 64 MB.
ENV PATH=/opt/uaa/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    UAA_HOST=0.0.0.0 \
    UAA_CACHE_DIR=/dev/shm \
    UAA_CACHE_MEGABYTES=48 \
    PORT=8050
USER 10001:10001
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=20s --start-period=20s \
    CMD ["python", "-c", "import http.client as h, json, os; c = h.HTTPConnection('127.0.0.1', int(os.environ['PORT'])); c.request('GET', '/healthz'); assert json.load(c.getresponse())['status'] == 'ok'"]
CMD ["uaa", "serve"]
