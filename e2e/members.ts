import { createUser, graphql } from "./service";

export const unique = (word: string) => `${word}-${crypto.randomUUID()}`;
export const newMember = (input: object = {}) => createUser({ userName: unique("member"), ...input });
export const act = (mutation: string, id: string) => graphql(`mutation { ${mutation}(id: "${id}") { __typename } }`);

/** What has happened to a user since its creation, oldest first, such as "UPDATED remarks". */
export async function changesOf(id: string): Promise<string[]> {
  type Change = { action: string; fields: { field: string }[] };
  const { user } = await graphql<{ user: { history: { nodes: Change[] } } }>(
    `{ user(id: "${id}", includeDeleted: true) { history { nodes { action fields { field } } } } }`,
  );
  const inWords = ({ action, fields }: Change) => [action, ...(action === "UPDATED" ? fields.map(({ field }) => field) : [])].join(" ");
  return user.history.nodes.map(inWords).reverse().slice(1);
}
