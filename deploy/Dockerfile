# From the repository's root: docker build -f deploy/Dockerfile -t github-billing-exporter .
FROM rust:1.95-bookworm AS build
WORKDIR /src
COPY . .
RUN --mount=type=cache,target=/usr/local/cargo/registry \
    --mount=type=cache,target=/src/target \
    cargo build --release --locked --bin github-billing-exporter \
    && cp target/release/github-billing-exporter /usr/local/bin/

# glibc, libgcc and CA certificates, which the binary needs, and no shell.
FROM gcr.io/distroless/cc-debian13:nonroot
LABEL org.opencontainers.image.title="github-billing-exporter" \
      org.opencontainers.image.description="Prometheus exporter for GitHub billing" \
      org.opencontainers.image.licenses="Apache-2.0"
COPY --from=build /usr/local/bin/github-billing-exporter /usr/local/bin/
COPY LICENSE /usr/share/doc/github-billing-exporter/
# A number, so that Kubernetes can tell that it is not root.
USER 65532:65532
# A variable and not a flag, so that the health check sees it too.
ENV GBE_LISTEN=0.0.0.0:9776
EXPOSE 9776
HEALTHCHECK --interval=30s --timeout=5s --start-period=10s CMD ["/usr/local/bin/github-billing-exporter", "healthcheck"]
ENTRYPOINT ["/usr/local/bin/github-billing-exporter"]
