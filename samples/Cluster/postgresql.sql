-- What Orleans' ADO.NET providers need of PostgreSQL for membership and grain storage. They find their statements in
-- OrleansQuery, by key. Their packages carry no schema. This one can be applied again to a database that has it.

CREATE TABLE IF NOT EXISTS OrleansQuery (QueryKey text PRIMARY KEY, QueryText text NOT NULL);

-- A change of members counts only if it also raises the version that its author saw.
CREATE TABLE IF NOT EXISTS clusters (cluster text PRIMARY KEY, version integer NOT NULL);

CREATE TABLE IF NOT EXISTS silos (
    cluster text REFERENCES clusters ON DELETE CASCADE,
    Address text,
    Port integer,
    Generation integer,
    SiloName text NOT NULL,
    HostName text NOT NULL,
    Status integer NOT NULL,
    ProxyPort integer NOT NULL,
    SuspectTimes text,
    StartTime timestamptz NOT NULL,
    IAmAliveTime timestamptz NOT NULL,
    PRIMARY KEY (cluster, Address, Port, Generation)
);

-- The key is what stops two silos from both creating a record.
CREATE TABLE IF NOT EXISTS records (
    service text,
    name text,
    id0 bigint,
    id1 bigint,
    id_text text,
    PayloadBinary bytea,
    Version integer NOT NULL,
    PRIMARY KEY (service, id_text, name, id0, id1)
);

-- In the statements, {silo} and {record} stand for the conditions below that pick one row.
INSERT INTO OrleansQuery
SELECT key, replace(replace(statement,
    '{silo}', '(silos.cluster, Address, Port, Generation) = (@DeploymentId, @Address, @Port, @Generation)'),
    '{record}', $$(service, name, id0, id1, id_text)
        = (@ServiceId, @GrainTypeString, @GrainIdN0, @GrainIdN1, coalesce(@GrainIdExtensionString, ''))$$)
FROM (VALUES
    ('InsertMembershipVersionKey', $$
        WITH added AS (INSERT INTO clusters VALUES (@DeploymentId, 0) ON CONFLICT DO NOTHING RETURNING 1)
        SELECT EXISTS (SELECT FROM added)$$),
    ('InsertMembershipKey', $$
        WITH raised AS (
            UPDATE clusters SET version = version + 1
            WHERE cluster = @DeploymentId AND version = @Version AND NOT EXISTS (SELECT FROM silos WHERE {silo})
            RETURNING cluster),
        added AS (
            INSERT INTO silos
            SELECT cluster, @Address, @Port, @Generation, @SiloName, @HostName, @Status, @ProxyPort, NULL, @StartTime,
                @IAmAliveTime
            FROM raised RETURNING 1)
        SELECT EXISTS (SELECT FROM added)$$),
    ('UpdateMembershipKey', $$
        WITH raised AS (
            UPDATE clusters SET version = version + 1
            WHERE cluster = @DeploymentId AND version = @Version AND EXISTS (SELECT FROM silos WHERE {silo})
            RETURNING 1),
        changed AS (
            UPDATE silos
            SET Status = @Status, SuspectTimes = @SuspectTimes, IAmAliveTime = greatest(IAmAliveTime, @IAmAliveTime)
            FROM raised WHERE {silo} RETURNING 1)
        SELECT EXISTS (SELECT FROM changed)$$),
    ('UpdateIAmAlivetimeKey', $$
        UPDATE silos SET IAmAliveTime = greatest(IAmAliveTime, @IAmAliveTime) WHERE {silo}$$),
    ('MembershipReadAllKey', $$
        SELECT * FROM clusters LEFT JOIN silos USING (cluster) WHERE cluster = @DeploymentId$$),
    ('MembershipReadRowKey', $$
        SELECT * FROM clusters LEFT JOIN silos ON {silo} WHERE clusters.cluster = @DeploymentId$$),
    ('GatewaysQueryKey', $$
        SELECT * FROM silos WHERE cluster = @DeploymentId AND Status = @Status AND ProxyPort > 0$$),
    ('CleanupDefunctSiloEntriesKey', $$
        DELETE FROM silos WHERE cluster = @DeploymentId AND Status = 6 /* dead */ AND IAmAliveTime < @IAmAliveTime$$),
    ('DeleteMembershipTableEntriesKey', $$
        DELETE FROM clusters WHERE cluster = @DeploymentId$$),

    -- A change that returns no row has lost to another.
    ('ReadFromStorageKey', $$
        SELECT PayloadBinary, Version FROM records WHERE {record}$$),
    ('WriteToStorageKey', $$
        WITH added AS (
            INSERT INTO records
            SELECT @ServiceId, @GrainTypeString, @GrainIdN0, @GrainIdN1, coalesce(@GrainIdExtensionString, ''),
                @PayloadBinary, 1
            WHERE @GrainStateVersion IS NULL ON CONFLICT DO NOTHING RETURNING Version),
        changed AS (
            UPDATE records SET PayloadBinary = @PayloadBinary, Version = Version + 1
            WHERE {record} AND Version = @GrainStateVersion RETURNING Version)
        SELECT Version AS NewGrainStateVersion FROM added UNION ALL SELECT Version FROM changed$$),
    ('ClearStorageKey', $$
        UPDATE records SET PayloadBinary = NULL, Version = Version + 1
        WHERE {record} AND Version = @GrainStateVersion RETURNING Version$$)
) AS statements (key, statement)
ON CONFLICT (QueryKey) DO UPDATE SET QueryText = excluded.QueryText;
