import { useState } from "react";
import { useQuery } from "urql";
import { Alert } from "./Alert";
import { graphql } from "./graphql";

const UsersQuery = graphql(`
  query Users($search: String) {
    users(first: 50, search: $search) {
      totalCount
      nodes { id userName friendlyName club { name } }
    }
  }
`);

export function UserList({ chosen, onChoose }: { chosen: string; onChoose: (id: string) => void }) {
  const [search, setSearch] = useState("");
  const [{ data, error }] = useQuery({ query: UsersQuery, variables: { search } });

  return (
    <nav className="card" aria-label="Users">
      <input type="search" aria-label="Search" placeholder="Search names and emails" value={search} onChange={(e) => setSearch(e.target.value)} />
      <Alert>{error?.message}</Alert>
      <ul>
        {data?.users.nodes.map((user) => (
          <li key={user.id}>
            <button aria-current={user.id === chosen} onClick={() => onChoose(user.id)}>
              <strong>{user.friendlyName}</strong>
              <small>{user.userName} · {user.club.name}</small>
            </button>
          </li>
        ))}
      </ul>
      {data && <small>{data.users.nodes.length} of {data.users.totalCount}</small>}
    </nav>
  );
}
