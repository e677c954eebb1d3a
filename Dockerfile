FROM python:3.11-slim AS build
RUN python -m venv /opt/wardrota
COPY . /source
RUN /opt/wardrota/bin/pip install --no-cache-dir --constraint /source/constraints.txt /source

FROM python:3.11-slim
RUN useradd --create-home --uid 10001 wardrota \
    && install -d -o wardrota -g wardrota /home/wardrota/.cache
COPY --from=build /opt/wardrota /opt/wardrota
ENV PATH=/opt/wardrota/bin:$PATH PYTHONUNBUFFERED=1
USER wardrota
WORKDIR /home/wardrota
EXPOSE 8000
CMD ["wardrota", "web", "--host", "0.0.0.0", "--port", "8000", "--processes", "4"]
