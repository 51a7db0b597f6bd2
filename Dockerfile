# Untested: this image has not been built or run. See docs/operators.md.
FROM node:20-bookworm-slim AS build
WORKDIR /opt/kalvi
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:20-bookworm-slim
WORKDIR /opt/kalvi
COPY --from=build /opt/kalvi/package.json ./
COPY --from=build /opt/kalvi/node_modules node_modules
COPY --from=build /opt/kalvi/dist dist
RUN ln -s /opt/kalvi/dist/cli/main.js /usr/local/bin/kalvi && install -d -o node -g node /data
USER node
ENV NODE_ENV=production KALVI_HOST=0.0.0.0 KALVI_PORT=8080 KALVI_DATA_DIR=/data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --start-period=60s CMD node -e "fetch('http://127.0.0.1:' + process.env.KALVI_PORT + '/health').then((reply) => process.exit(reply.ok ? 0 : 1))"
ENTRYPOINT ["kalvi"]
CMD ["serve"]
