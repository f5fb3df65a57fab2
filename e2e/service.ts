export const api = "http://127.0.0.1:18473";
export const app = "http://localhost:18474";

/** Runs an operation as the demo's administrator. */
export async function graphql<T>(query: string, variables: object = {}, base = api): Promise<T> {
  const response = await fetch(`${base}/graphql`, {
    method: "POST",
    headers: { "Content-Type": "application/json", Authorization: "Bearer demo" },
    body: JSON.stringify({ query, variables }),
  });
  const { data, errors } = (await response.json()) as { data: T; errors?: unknown };
  if (errors) throw new Error(JSON.stringify(errors));
  return data;
}

/** Creates an active, confirmed user of the demo's club, and returns the id. */
export async function createUser(input: { userName: string } & Record<string, unknown>, base = api): Promise<string> {
  const defaults = { friendlyName: input.userName, notificationEmail: "user@example.org", emailConfirmed: true };
  const { createUser } = await graphql<{ createUser: { user: { id: string } } }>(
    "mutation($input: CreateUserInput!) { createUser(input: $input) { user { id } } }",
    { input: { ...defaults, ...input } },
    base,
  );
  return createUser.user.id;
}

export async function update(id: string, input: object): Promise<void> {
  await graphql("mutation($id: UUID!, $input: UpdateUserInput!) { updateUser(id: $id, input: $input) { __typename } }", { id, input });
}
