# From the root of the repository:
#
#     docker build --file examples/Dockerfile --tag eppsim .
#     docker run --rm --publish 127.0.0.1:7700-7702:7700-7702 --publish 127.0.0.1:7780:7780 eppsim
#
# It prints the control API's token, unless you set EPPSIM_TOKEN. GET /v1/ca.pem gives the certificate to trust.
FROM python:3.12-slim
COPY setup.cfg pyproject.toml README.md LICENSE /source/
COPY simulator /source/simulator
COPY pytest_eppsim /source/pytest_eppsim
COPY schemas /source/schemas
COPY scenarios /source/scenarios
RUN pip install --no-cache-dir /source && useradd --create-home eppsim
USER eppsim
EXPOSE 7700 7701 7702 7780 7753/tcp 7753/udp
ENTRYPOINT ["eppsim"]
CMD ["serve", "--host", "0.0.0.0", "--tls-name", "eppsim"]
