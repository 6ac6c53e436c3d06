// What the query kernel offers its host. The build makes ../src/kernel.generated.ts from this.
export * from './api/open-segment';
export * from './api/build-query';
export * from './api/run-query';
