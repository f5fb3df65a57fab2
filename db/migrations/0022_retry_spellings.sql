-- The same legacy request can be spelled in many ways. This hash is equal for all of them, and is null for GraphQL.
-- request_hash still follows the request's bytes, because that is what the previous release stores and compares.
ALTER TABLE retry_keys ADD COLUMN meaning_hash bytea;
