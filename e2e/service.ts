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
