-- Each move of a user out of a club. A club's subscribers hear of those, and finding them in the history itself
-- meant unpacking every entry of every other club, however long its remarks.
CREATE TABLE departures (
    club_id uuid NOT NULL,
    user_id uuid NOT NULL,
    -- The entry of the history that records the move.
    version integer NOT NULL,
    PRIMARY KEY (club_id, user_id, version)
);

-- A trigger, so that a move by the previous release is listed too.
CREATE FUNCTION list_departure() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO departures VALUES (OLD.club_id, NEW.id, NEW.version) ON CONFLICT DO NOTHING;
    RETURN NULL;
END $$;
CREATE TRIGGER users_list_departure AFTER UPDATE OF club_id ON users
    FOR EACH ROW WHEN (OLD.club_id <> NEW.club_id) EXECUTE FUNCTION list_departure();

INSERT INTO departures
SELECT (change ->> 'before')::uuid, h.user_id, h.version
FROM user_history AS h, jsonb_array_elements(h.fields) AS change
WHERE h.version > 1 AND h.fields @> '[{"field": "clubId"}]' AND change ->> 'field' = 'clubId' AND change ->> 'before' IS NOT NULL;
