import { useState } from "react";
import { useQuery } from "urql";
import { Alert } from "./Alert";
import { graphql } from "./graphql";

const UsersQuery = graphql(`
  query Users($search: String, $after: Cursor) {
    users(first: 10, search: $search, after: $after) {
      totalCount
      nodes { id userName friendlyName club { name } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);

export function UserList({ chosen, onChoose }: { chosen: string; onChoose: (id: string) => void }) {
  const [search, setSearch] = useState("");
  // The cursors after which the pages so far began. The first page has none.
  const [trail, setTrail] = useState<string[]>([]);
  const [{ data, error }] = useQuery({ query: UsersQuery, variables: { search, after: trail.at(-1) } });
  const next = data?.users.pageInfo.hasNextPage && data.users.pageInfo.endCursor;

  function find(text: string) {
    setSearch(text);
    setTrail([]);
  }

  return (
    <nav className="card" aria-label="Users">
      <input type="search" aria-label="Search" placeholder="Search names and emails" value={search} onChange={(e) => find(e.target.value)} />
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
      <footer>
        {data && <small>{data.users.nodes.length} of {data.users.totalCount}</small>}
        {trail.length > 0 && <button onClick={() => setTrail(trail.slice(0, -1))}>Previous</button>}
        {next && <button onClick={() => setTrail([...trail, next])}>Next</button>}
      </footer>
    </nav>
  );
}
