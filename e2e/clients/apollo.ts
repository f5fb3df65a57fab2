import { ApolloClient, ApolloLink, InMemoryCache } from "@apollo/client";
import { BatchHttpLink } from "@apollo/client/link/batch-http";
import { GraphQLWsLink } from "@apollo/client/link/subscriptions";
import { relayStylePagination } from "@apollo/client/utilities";
import type { Client } from "graphql-ws";

export function createApollo(url: string, token: string, socket: Client): ApolloClient {
  return new ApolloClient({
    link: ApolloLink.split(
      ({ operationType }) => operationType === "subscription",
      new GraphQLWsLink(socket),
      new BatchHttpLink({ uri: url, headers: { Authorization: `Bearer ${token}` }, batchMax: 50 }),
    ),
    cache: new InMemoryCache({
      possibleTypes: { Node: ["User", "Club", "Role", "UserChange"] },
      typePolicies: {
        UserChange: { keyFields: ["nodeId"] },
        Query: { fields: { users: relayStylePagination(["search", "filter", "orderBy"]) } },
      },
    }),
  });
}
