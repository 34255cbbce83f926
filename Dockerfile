FROM python:3.12-slim

ENV PYTHONUNBUFFERED=1 ROADNOISE_DATA_DIR=/data NUMBA_CACHE_DIR=/data/compiled

# rasterio's wheel links to the system's XML parser. The font lets PDFs print Chinese and Korean names.
RUN apt-get update && apt-get install -y --no-install-recommends libexpat1 fonts-wqy-microhei \
    && rm -rf /var/lib/apt/lists/*

COPY requirements.txt /source/
RUN pip install --no-cache-dir --no-deps --requirement /source/requirements.txt
COPY . /source
RUN pip install --no-cache-dir --no-deps /source \
    && useradd --create-home roadnoise \
    && install --directory --owner roadnoise --mode 700 /data

USER roadnoise
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["roadnoise", "serve", "--host", "0.0.0.0"]
