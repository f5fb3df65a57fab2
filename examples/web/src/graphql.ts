import { initGraphQLTada } from "gql.tada";
import type { introspection } from "./schema";

/** Gives each operation the types of its variables and its result. */
export const graphql = initGraphQLTada<{
  introspection: introspection;
  scalars: { UUID: string; DateTime: string; Cursor: string; JSON: string | number | boolean | string[] };
}>();
