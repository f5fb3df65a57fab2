import type { ApolloClient } from "@apollo/client";
import type { Client } from "@urql/core";
import type { Draft } from "../../examples/web/src/draft";
import type { FormFragment } from "./generated/graphql";
import { Save } from "./operations";

export async function saveWithApollo(client: ApolloClient, { base, edits }: Draft<FormFragment>) {
  const user = { ...base, ...edits, __typename: "User" };
  const payload = { __typename: "UpdateUserPayload", user, current: null, userErrors: [] };
  const { data } = await client.mutate({
    mutation: Save,
    variables: { id: base.id, input: edits, baseVersion: base.version },
    optimisticResponse: { updateUser: payload },
  });
  return data?.updateUser;
}

export async function saveWithUrql(client: Client, { base, edits }: Draft<FormFragment>) {
  const { data, error } = await client.mutation(Save, { id: base.id, input: edits, baseVersion: base.version });
  if (error) throw error;
  return data?.updateUser;
}
