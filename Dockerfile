FROM python:3.11-slim

ENV NUMBA_CACHE_DIR=/var/cache/bicolor PYTHONUNBUFFERED=1
COPY pyproject.toml README.md LICENSE /src/
COPY bicolor /src/bicolor
COPY components /src/components
COPY docs/notebooks /src/docs/notebooks
RUN pip install --no-cache-dir /src \
    && rm -r /src \
    && useradd --create-home bicolor \
    && install -d -o bicolor "$NUMBA_CACHE_DIR"

USER bicolor
WORKDIR /home/bicolor
# The lesson is written only for the curves that it leaves in the cache.
RUN python -m bicolor.precompile && bicolor page -o lesson.html && rm lesson.html

EXPOSE 5006
HEALTHCHECK --start-period=20s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:5006/liveness', timeout=5)"]
ENTRYPOINT ["bicolor", "serve", "--address", "0.0.0.0"]
