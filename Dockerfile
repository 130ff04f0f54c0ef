# The whole exchange in one image. docs/hosting.md says how to run it alone, or with compose.yaml.
# Any Debian from version 12 on will do as the base.
ARG BASE_IMAGE=debian:trixie-slim

FROM ${BASE_IMAGE} AS python
RUN apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates postgresql-client python3 tzdata \
    && rm -rf /var/lib/apt/lists/*

FROM python AS build
RUN apt-get update && apt-get install --yes --no-install-recommends python3-venv
# pip and npm trust what the base image trusts, so a campus's proxy needs its certificate only there.
ENV PIP_CERT=/etc/ssl/certs/ca-certificates.crt NODE_EXTRA_CA_CERTS=/etc/ssl/certs/ca-certificates.crt PIP_NO_CACHE_DIR=1
WORKDIR /source
COPY requirements.txt requirements-postgres.txt ./
RUN python3 -m venv /opt/exchange-sim \
    && /opt/exchange-sim/bin/pip install --requirement requirements.txt --requirement requirements-postgres.txt
COPY . .
RUN /opt/exchange-sim/bin/pip install --no-deps .

FROM python
RUN useradd --uid 10001 --create-home exchange && install --directory --owner exchange --mode 700 /data
COPY --from=build /opt/exchange-sim /opt/exchange-sim
ENV PATH=/opt/exchange-sim/bin:/usr/local/bin:/usr/bin:/bin LANG=C.UTF-8 PYTHONUNBUFFERED=1 \
    EXCHANGE_SIM_DATA=/data ALLOWED_HOSTS=*
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=30s --timeout=10s --start-period=60s CMD ["python", "-m", "webui.launch.health", "web"]
ENTRYPOINT ["exchange-sim"]
CMD ["start", "--host", "0.0.0.0"]
