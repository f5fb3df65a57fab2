import { graphql } from "./generated";

export const Users = graphql(`
  query Users($after: Cursor) {
    users(first: 2, after: $after) {
      edges { cursor node { id userName remarks club { id name } } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);

export const Names = graphql(`
  query Names($after: Cursor) {
    users(first: 2, after: $after, orderBy: { field: CREATED_AT }) {
      nodes { id userName }
      pageInfo { endCursor }
    }
  }
`);

export const User = graphql(`
  query User($id: UUID!) {
    user(id: $id) { id notes: remarks history { nodes { nodeId fields { field old: before new: after } } } }
  }
`);

export const Update = graphql(`
  mutation Update($id: UUID!, $input: UpdateUserInput!) {
    updateUser(id: $id, input: $input) { user { id remarks } userErrors { field text } }
  }
`);

export const Form = graphql(`
  fragment Form on User { id version friendlyName remarks state }
`);

export const Open = graphql(`
  query Open($id: UUID!) { user(id: $id) { ...Form } }
`);

export const Save = graphql(`
  mutation Save($id: UUID!, $input: UpdateUserInput!, $baseVersion: Int!) {
    updateUser(id: $id, input: $input, baseVersion: $baseVersion) {
      user { ...Form }
      current { ...Form }
      userErrors { reason field text }
    }
  }
`);

export const Preview = graphql(`
  mutation Preview($id: UUID!, $input: UpdateUserInput!) {
    updateUser(id: $id, input: $input, dryRun: true) { user { id remarks } userErrors { field text } }
  }
`);

export const Check = graphql(`
  mutation Check($id: UUID!, $input: UpdateUserInput!) {
    updateUser(id: $id, input: $input, dryRun: true) { userErrors { field text } }
  }
`);

export const Watch = graphql(`
  subscription Watch($id: UUID, $after: Cursor) {
    userChanged(id: $id, after: $after) { cursor user { id remarks } }
  }
`);

export const Create = graphql(`
  mutation Create($input: CreateUserInput!) {
    createUser(input: $input) { user { id version } userErrors { field text } }
  }
`);
