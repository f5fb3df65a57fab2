import { ApolloClient, ApolloLink, type FieldMergeFunction, HttpLink, InMemoryCache, type Reference } from "@apollo/client";
import { BatchHttpLink } from "@apollo/client/link/batch-http";
import { SetContextLink } from "@apollo/client/link/context";
import { RetryLink } from "@apollo/client/link/retry";
import { GraphQLWsLink } from "@apollo/client/link/subscriptions";
import type { Client } from "graphql-ws";

interface Page {
  nodes?: Reference[];
  edges?: { node?: Reference }[];
}

// Apollo's relayStylePagination would append only edges, and not nodes.
const appendPage: FieldMergeFunction<Page> = (known, page, { args }) => {
  if (!known || !args?.after) return page;
  const repeated = new Set([...(page.nodes ?? []), ...(page.edges ?? []).flatMap(({ node }) => node ?? [])].map((user) => user.__ref));
  const stays = (user?: Reference) => !user || !repeated.has(user.__ref);
  return {
    ...page,
    ...(page.nodes && { nodes: [...(known.nodes ?? []).filter(stays), ...page.nodes] }),
    ...(page.edges && { edges: [...(known.edges ?? []).filter(({ node }) => stays(node)), ...page.edges] }),
  };
};

export function createApollo(url: string, token: string, socket: Client): ApolloClient {
  const headers = { Authorization: `Bearer ${token}` };
  const mutations = ApolloLink.from([
    // Before RetryLink, so that each try has the same key. RetryLink sees a 503 only if Accept is application/json.
    new SetContextLink((context) => ({ headers: { ...context.headers, "Idempotency-Key": crypto.randomUUID(), Accept: "application/json" } })),
    new RetryLink(),
    new HttpLink({ uri: url, headers }),
  ]);
  const queries = new BatchHttpLink({ uri: url, headers, batchMax: 50 });
  return new ApolloClient({
    link: ApolloLink.split(
      ({ operationType }) => operationType === "subscription",
      new GraphQLWsLink(socket),
      ApolloLink.split(({ operationType }) => operationType === "mutation", mutations, queries),
    ),
    cache: new InMemoryCache({
      possibleTypes: { Node: ["User", "Club", "Role", "UserChange"] },
      typePolicies: {
        UserChange: { keyFields: ["nodeId"] },
        Query: { fields: { users: { keyArgs: ["search", "filter", "orderBy", "exactFirst"], merge: appendPage } } },
      },
    }),
  });
}
