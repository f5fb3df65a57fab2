import { useState } from "react";
import { useMutation, useQuery } from "urql";
import { Alert } from "./Alert";
import { graphql } from "./graphql";
import { History } from "./History";
import { UserEditor } from "./UserEditor";
import { UserList } from "./UserList";

const ViewerQuery = graphql(`query Viewer { viewer { id friendlyName } }`);
const SignOutMutation = graphql(`mutation SignOut { signOut { signedOut } }`);

export function Workspace({ onSignedOut }: { onSignedOut: () => void }) {
  const [{ data, error }] = useQuery({ query: ViewerQuery });
  const [, signOut] = useMutation(SignOutMutation);
  const [chosen, choose] = useState<string>();
  const id = chosen ?? data?.viewer.id;

  return (
    <>
      <header>
        <h1>FLS users</h1>
        <span>{data?.viewer.friendlyName}</span>
        <button onClick={() => void signOut({}).then(onSignedOut)}>Sign out</button>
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
