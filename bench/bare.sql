-- The service's work as SQL functions on the same tables, for pgbench and PostGraphile.
CREATE VIEW good_tokens AS
    SELECT t.hash, t.user_id FROM tokens AS t JOIN users AS c ON c.id = t.user_id
    WHERE t.expires_at > now() AND c.account_state = 1 AND c.deleted_at IS NULL AND '56352545-2454-3453-2343-c74244653451' = ANY (c.role_ids);

-- Sets the remarks or the friendly name, whichever is given.
CREATE FUNCTION change_user(token text, target uuid, new_remarks text, new_friendly_name text) RETURNS users LANGUAGE plpgsql AS $$
DECLARE
    actor uuid;
    before text;
    changed users;
BEGIN
    SELECT user_id INTO STRICT actor FROM good_tokens WHERE hash = sha256(convert_to(token, 'UTF8'));
    SELECT CASE WHEN new_remarks IS NULL THEN friendly_name ELSE remarks END INTO STRICT before
    FROM users WHERE id = target AND deleted_at IS NULL FOR NO KEY UPDATE;
    IF new_remarks IS NULL THEN
        UPDATE users SET friendly_name = new_friendly_name, friendly_key = lower(new_friendly_name), version = version + 1, updated_at = now()
        WHERE id = target RETURNING * INTO changed;
    ELSE
        UPDATE users SET remarks = new_remarks, version = version + 1, updated_at = now() WHERE id = target RETURNING * INTO changed;
    END IF;
    INSERT INTO user_history (user_id, version, action, door, actor_id, fields)
    VALUES (target, changed.version, 'UPDATED', 'GRAPHQL', actor, jsonb_build_array(jsonb_build_object(
        'field', CASE WHEN new_remarks IS NULL THEN 'friendlyName' ELSE 'remarks' END,
        'before', before, 'after', coalesce(new_remarks, new_friendly_name))));
    RETURN changed;
END $$;

CREATE FUNCTION find_user(token text, target uuid) RETURNS users LANGUAGE plpgsql STABLE AS $$
BEGIN
    ASSERT EXISTS (SELECT FROM good_tokens WHERE hash = sha256(convert_to(token, 'UTF8')));
    RETURN (SELECT u FROM users AS u WHERE id = target AND deleted_at IS NULL);
END $$;

CREATE FUNCTION page_of_users(token text, after_name text) RETURNS SETOF users LANGUAGE plpgsql STABLE AS $$
BEGIN
    ASSERT EXISTS (SELECT FROM good_tokens WHERE hash = sha256(convert_to(token, 'UTF8')));
    RETURN QUERY SELECT * FROM users
    WHERE left(plain_key(name_key), 200) > after_name AND deleted_at IS NULL ORDER BY left(plain_key(name_key), 200) LIMIT 100;
END $$;

CREATE FUNCTION users_roles(u users) RETURNS SETOF roles LANGUAGE sql STABLE AS $$
    SELECT * FROM roles WHERE id = ANY (u.role_ids)
$$;
