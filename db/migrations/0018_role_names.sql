-- A role can get another name. Its id and its key stay.
DROP TRIGGER roles_are_permanent ON roles;
CREATE TRIGGER roles_are_permanent BEFORE DELETE OR UPDATE OF id, key OR TRUNCATE ON roles EXECUTE FUNCTION keep_roles();

-- This sets roles_key as look_up_roles does. The lock waits for the writers who have read the former name.
CREATE FUNCTION resort_role_holders() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    LOCK users IN SHARE ROW EXCLUSIVE MODE;
    UPDATE users SET roles_key = (
        SELECT left(string_agg(roles.name_key, ', ' ORDER BY array_position(role_ids, roles.id)), 90) FROM roles WHERE roles.id = ANY (role_ids)
    ) WHERE NEW.id = ANY (role_ids);
    RETURN NULL;
END $$;
CREATE TRIGGER roles_resort_holders AFTER UPDATE OF name_key ON roles
    FOR EACH ROW WHEN (NEW.name_key <> OLD.name_key) EXECUTE FUNCTION resort_role_holders();
