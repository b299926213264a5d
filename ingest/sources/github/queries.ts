const POST = "body url author { __typename login } upvoteCount";
const COMMENT = `id ${POST} isAnswer isMinimized`;
const PAGE_INFO = "pageInfo { hasNextPage endCursor }";
const REPOSITORY = "repository(owner: $owner, name: $repo)";

export const COUNTS = `query ($owner: String!, $repo: String!) {
  ${REPOSITORY} { issues { totalCount } discussions { totalCount } }
}`;

export const DISCUSSIONS = `query ($owner: String!, $repo: String!, $after: String) {
  ${REPOSITORY} {
    discussions(first: 100, after: $after, orderBy: { field: UPDATED_AT, direction: DESC }) {
      ${PAGE_INFO}
      nodes { number title updatedAt upvoteCount answerChosenAt comments { totalCount } }
    }
  }
}`;

export const DISCUSSION = `query ($owner: String!, $repo: String!, $number: Int!, $after: String) {
  ${REPOSITORY} {
    discussion(number: $number) {
      number title ${POST}
      labels(first: 100) { nodes { name } }
      comments(first: 50, after: $after) {
        ${PAGE_INFO}
        nodes { ${COMMENT} replies(first: 50) { ${PAGE_INFO} nodes { ${COMMENT} } } }
      }
    }
  }
}`;

export const REPLIES = `query ($id: ID!, $after: String) {
  node(id: $id) {
    ... on DiscussionComment { replies(first: 100, after: $after) { ${PAGE_INFO} nodes { ${COMMENT} } } }
  }
}`;

export const HIDDEN_COMMENTS = `query ($ids: [ID!]!) {
  nodes(ids: $ids) { ... on IssueComment { id isMinimized } }
}`;
