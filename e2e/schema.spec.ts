import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { DangerousChangeType, buildSchema, findBreakingChanges, findDangerousChanges } from "graphql";

const read = (path: string): string => readFileSync(new URL(path, import.meta.url), "utf8");

function breakingChanges(schema: string): string[] {
  const [before, after] = [buildSchema(read("schema-baseline.graphqls")), buildSchema(schema)];
  const newDefaults = findDangerousChanges(before, after).filter(({ type }) => type === DangerousChangeType.ARG_DEFAULT_VALUE_CHANGE);
  return [...findBreakingChanges(before, after), ...newDefaults].map(({ description }) => description);
}

test("the schema breaks nothing that was released", () => {
  expect(breakingChanges(read("../schema.graphqls"))).toEqual([]);
});

test("a removed field counts as a break", () => {
  expect(breakingChanges(read("schema-baseline.graphqls").replace("canDelete:", "mayDelete:"))).toEqual(["User.canDelete was removed."]);
});
