import { expect, test } from "@playwright/test";
import { auditServer } from "graphql-http";
import { api } from "./service";

test("passes every GraphQL over HTTP audit", async () => {
  const results = await auditServer({ url: `${api}/graphql` });
  expect(results.flatMap((result) => (result.status === "ok" ? [] : `${result.name}: ${result.reason}`))).toEqual([]);
  expect(results).toHaveLength(61);
});
