import { useState } from "react";
import { useQuery } from "urql";
import { Alert } from "./Alert";
import { graphql } from "./graphql";
import { History } from "./History";
import { session } from "./session";
import { UserEditor } from "./UserEditor";
import { UserList } from "./UserList";

const ViewerQuery = graphql(`query Viewer { viewer { id friendlyName } }`);

export function Workspace() {
  const [{ data, error }] = useQuery({ query: ViewerQuery });
  const [chosen, choose] = useState<string>();
  const id = chosen ?? data?.viewer.id;

  return (
    <>
      <header>
        <h1>FLS users</h1>
        <span>{data?.viewer.friendlyName}</span>
        <button onClick={() => void session.signoutRedirect()}>Sign out</button>
      </header>
      <Alert>{error?.message}</Alert>
      {id && (
        <main>
          <UserList chosen={id} onChoose={choose} />
          <UserEditor key={`editor ${id}`} id={id} />
          <History key={`history ${id}`} id={id} />
        </main>
      )}
    </>
  );
}
