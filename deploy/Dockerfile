FROM python:3.11-slim AS build
COPY . /source
RUN python -m venv /opt/runcards && /opt/runcards/bin/pip install --constraint /source/requirements.txt /source

FROM python:3.11-slim
RUN useradd --system runcards && install -d -o runcards -m 700 /var/lib/runcards
COPY --from=build /opt/runcards /opt/runcards
ENV PATH=/opt/runcards/bin:$PATH RUNCARDS_HOME=/var/lib/runcards
USER runcards
WORKDIR /var/lib/runcards
