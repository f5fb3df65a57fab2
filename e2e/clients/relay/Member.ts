// relay-compiler reads this file. The tests import what it generates, since the tags need Babel.
import { graphql } from "relay-runtime";

graphql`
  fragment Member_user on User
  @refetchable(queryName: "MemberRefetchQuery")
  @argumentDefinitions(count: { type: "Int", defaultValue: 1 }, cursor: { type: "Cursor" }) {
    remarks
    history(first: $count, after: $cursor) @connection(key: "Member_history") {
      edges { node { version } }
    }
  }
`;

graphql`
  mutation MemberDeleteMutation($id: UUID!) {
    deleteUser(id: $id) { user { nodeId @deleteRecord } }
  }
`;

graphql`
  query MemberQuery($id: UUID!) {
    user(id: $id) { nodeId ...Member_user }
  }
`;

graphql`
  subscription MemberSubscription($id: UUID, $after: Cursor) {
    userChanged(id: $id, after: $after) { cursor user { remarks } }
  }
`;
