import { graphql } from "./service";

export async function newClub(name: string): Promise<string> {
  type Answer = { createClub: { club: { id: string } } };
  const { createClub } = await graphql<Answer>("mutation($name: String!) { createClub(name: $name) { club { id } } }", { name });
  return createClub.club.id;
}

export async function newRole(name: string, clubId: string): Promise<string> {
  const mutation = "mutation($name: String!, $clubId: UUID) { createRole(name: $name, clubId: $clubId) { role { id } } }";
  const { createRole } = await graphql<{ createRole: { role: { id: string } } }>(mutation, { name, clubId });
  return createRole.role.id;
}
