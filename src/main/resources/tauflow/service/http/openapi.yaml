openapi: 3.0.3
info:
  title: tauflow
  version: "1"
  description: >
    Living causal analyses of cohorts. Routes under /analyses and /datasets are served by the ingest and dashboard roles.
    A server with tokens needs the read or write token to read, and the write token to change anything.
    A named token reaches only its own datasets and their analyses.
security:
  - {}
  - token: []
paths:
  /drafts:
    post:
      operationId: draftAnalysis
      summary: For the dashboard, drafts an analysis file from data and answers, and stores nothing. Its form may change.
      responses:
        "200": {description: "The file's text, its questions, and once they are settled its flow and plan"}
        default: {$ref: "#/components/responses/Error"}
  /checks:
    post:
      operationId: checkAnalysis
      summary: For the dashboard, tries an analysis file on data, and stores nothing. Its form may change.
      responses:
        "200": {description: "The flow and the plan, or why a run would be refused"}
        default: {$ref: "#/components/responses/Error"}
  /access:
    post:
      operationId: testAccess
      summary: For the dashboard, does nothing, and is refused to a token that may only read
      responses:
        "204": {description: The token may make changes}
        default: {$ref: "#/components/responses/Error"}
  /analyses:
    get:
      operationId: listAnalyses
      summary: The latest version of every analysis in brief, with its newest complete one as answer
      responses:
        "200": {$ref: "#/components/responses/Briefs"}
        default: {$ref: "#/components/responses/Error"}
  /analyses/{name}:
    parameters: [{$ref: "#/components/parameters/name"}]
    get:
      operationId: getAnalysis
      summary: The latest version's summary, running or not. A queued version is running, with no draws.
      responses:
        "200": {$ref: "#/components/responses/Summary"}
        default: {$ref: "#/components/responses/Error"}
    put:
      operationId: submitAnalysis
      summary: Create an analysis, or replace its settings and data in a new version
      description: The route's name overrides the file's, and the file's data path is ignored.
      parameters: [{$ref: "#/components/parameters/sender"}]
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [analysis]
              properties:
                analysis: {type: string, format: binary, description: The analysis file}
                data: {type: string, format: binary, description: "The cohort in any format that tauflow reads, once for each table; absent if the analysis names a dataset"}
                dry_run: {type: boolean, description: Says what would change and stores nothing}
      responses:
        "200": {$ref: "#/components/responses/Accepted"}
        "202": {$ref: "#/components/responses/Accepted"}
        default: {$ref: "#/components/responses/Error"}
    delete:
      operationId: deleteAnalysis
      summary: Remove an analysis with all its versions and data, or what a failed upload left under its name
      responses:
        "200": {$ref: "#/components/responses/Changed"}
        default: {$ref: "#/components/responses/Error"}
  /analyses/{name}/waves:
    parameters: [{$ref: "#/components/parameters/name"}]
    post:
      operationId: addWave
      summary: Add a new wave, new people or corrected rows, for the next version
      parameters: [{$ref: "#/components/parameters/sender"}]
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [data]
              properties:
                data: {type: string, format: binary, description: Once for each file}
                dry_run: {type: boolean, description: Says what would change and stores nothing}
                allow_blanks: {type: boolean, description: Lets a column that is blank in every row erase stored values}
      responses:
        "200": {$ref: "#/components/responses/Accepted"}
        "202": {$ref: "#/components/responses/Accepted"}
        default: {$ref: "#/components/responses/Error"}
  /analyses/{name}/answer:
    parameters: [{$ref: "#/components/parameters/name"}]
    get:
      operationId: getAnswer
      summary: The newest complete version's summary
      description: Its field newer has the last 20 later versions, in brief. Until a version is complete, the status is 409.
      responses:
        "200": {$ref: "#/components/responses/Summary"}
        default: {$ref: "#/components/responses/Error"}
  /analyses/{name}/undo:
    parameters: [{$ref: "#/components/parameters/name"}]
    post:
      operationId: undoUpload
      summary: Take back the last upload
      description: On a shared dataset, this and forget act on the dataset, and reply as its routes do.
      parameters:
        - {$ref: "#/components/parameters/sender"}
        - {name: position, in: query, schema: {type: integer}, description: Refuses unless the last upload has this position}
      responses:
        "200": {$ref: "#/components/responses/Accepted"}
        "202": {$ref: "#/components/responses/Accepted"}
        default: {$ref: "#/components/responses/Error"}
  /analyses/{name}/forget:
    parameters: [{$ref: "#/components/parameters/name"}]
    post:
      operationId: forgetPeople
      summary: Erase people, and keep their rows from coming back
      parameters: [{$ref: "#/components/parameters/sender"}]
      requestBody: {$ref: "#/components/requestBodies/People"}
      responses:
        "200": {$ref: "#/components/responses/Accepted"}
        "202": {$ref: "#/components/responses/Accepted"}
        default: {$ref: "#/components/responses/Error"}
  /analyses/{name}/cancel:
    parameters: [{$ref: "#/components/parameters/name"}]
    post:
      operationId: cancelAnalysis
      summary: Stop the running version and the queued one, and keep their rows
      responses:
        "200": {$ref: "#/components/responses/Changed"}
        default: {$ref: "#/components/responses/Error"}
  /analyses/{name}/events:
    parameters: [{$ref: "#/components/parameters/name"}]
    get:
      operationId: followAnalysis
      summary: The latest version's summary as it changes
      description: >
        Each event's data is a whole Summary. The first comes at once, then at most ten a second, and the last is
        repeated every 20 seconds. The stream goes on to later versions, and ends if the analysis is deleted.
      responses:
        "200":
          description: Server-sent events
          content: {text/event-stream: {schema: {type: string}}}
        default: {$ref: "#/components/responses/Error"}
  /analyses/{name}/versions:
    parameters: [{$ref: "#/components/parameters/name"}]
    get:
      operationId: listVersions
      summary: Versions in brief, oldest first
      parameters:
        - {name: limit, in: query, schema: {type: integer, minimum: 1}, description: Only the last so many}
        - {name: before, in: query, schema: {type: integer, minimum: 1}, description: Only those with a lower number}
      responses:
        "200": {$ref: "#/components/responses/Briefs"}
        default: {$ref: "#/components/responses/Error"}
  /analyses/{name}/versions/{number}:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/number"}]
    get:
      operationId: getVersion
      summary: One version's summary
      responses:
        "200": {$ref: "#/components/responses/Summary"}
        default: {$ref: "#/components/responses/Error"}
  /analyses/{name}/versions/{number}/draws.csv:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/number"}]
    get:
      operationId: getDraws
      summary: A complete version's draws
      responses:
        "200":
          description: A row a draw
          content: {text/csv: {schema: {type: string}}}
        default: {$ref: "#/components/responses/Error"}
  /analyses/{name}/versions/{number}/estimates.csv:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/number"}]
    get:
      operationId: getEstimates
      summary: A complete version's estimates
      responses:
        "200":
          description: A row an estimate
          content: {text/csv: {schema: {type: string}}}
        default: {$ref: "#/components/responses/Error"}
  /analyses/{name}/versions/{number}/plots.json:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/number"}]
    get:
      operationId: getPlots
      summary: Descriptions of the plots in one version's report
      responses:
        "200":
          description: The list `plots`
          content: {application/json: {schema: {type: object}}}
        default: {$ref: "#/components/responses/Error"}
  /analyses/{name}/versions/{number}/report.html:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/number"}]
    get:
      operationId: getReport
      summary: One version's report
      responses:
        "200":
          description: A self-contained page
          content: {text/html: {schema: {type: string}}}
        default: {$ref: "#/components/responses/Error"}
  /analyses/{name}/view:
    parameters: [{$ref: "#/components/parameters/name"}]
    get:
      operationId: getLatestView
      summary: What the dashboard shows of the latest version
      responses:
        "200": {$ref: "#/components/responses/View"}
        default: {$ref: "#/components/responses/Error"}
  /analyses/{name}/versions/{number}/view:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/number"}]
    get:
      operationId: getView
      summary: What the dashboard shows of one version
      responses:
        "200": {$ref: "#/components/responses/View"}
        default: {$ref: "#/components/responses/Error"}
  /analyses/{name}/history:
    parameters: [{$ref: "#/components/parameters/name"}]
    get:
      operationId: getHistory
      summary: Tau across all versions, as one view. It reads every summary, so prefer the list of versions.
      deprecated: true
      responses:
        "200": {$ref: "#/components/responses/View"}
        default: {$ref: "#/components/responses/Error"}
  /analyses/{name}/timeline:
    parameters: [{$ref: "#/components/parameters/name"}]
    get:
      operationId: getTimeline
      summary: What the dashboard shows of a page of versions, and of tau across them
      parameters: [{name: before, in: query, schema: {type: integer, minimum: 1}}]
      responses:
        "200": {description: "The newest answer, any newer runs, the versions, their plot, and the upload that can be undone"}
        default: {$ref: "#/components/responses/Error"}
  /analyses/{name}/versions/{number}/pin:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/number"}]
    put:
      operationId: pinVersion
      summary: Keep its draws whatever updates.keep says
      responses:
        "200": {$ref: "#/components/responses/Changed"}
        default: {$ref: "#/components/responses/Error"}
    delete:
      operationId: unpinVersion
      summary: Let its draws go again
      responses:
        "200": {$ref: "#/components/responses/Changed"}
        default: {$ref: "#/components/responses/Error"}
  /datasets:
    get:
      operationId: listDatasets
      summary: The names of the shared datasets, under datasets
      responses:
        "200": {$ref: "#/components/responses/Dataset"}
        default: {$ref: "#/components/responses/Error"}
  /datasets/{name}:
    parameters: [{$ref: "#/components/parameters/name"}]
    get:
      operationId: getDataset
      summary: Each table's rows, set_aside and lag under tables, with the dataset's position, changes and analyses
      responses:
        "200": {$ref: "#/components/responses/Dataset"}
        default: {$ref: "#/components/responses/Error"}
    put:
      operationId: defineDataset
      summary: Define a dataset, and make any missing topic
      parameters: [{$ref: "#/components/parameters/sender"}]
      requestBody:
        required: true
        content: {application/yaml: {schema: {type: string, description: The dataset file}}}
      responses:
        "200": {$ref: "#/components/responses/DatasetChanged"}
        default: {$ref: "#/components/responses/Error"}
    delete:
      operationId: deleteDataset
      summary: Remove a dataset that no analysis uses
      responses:
        "200": {$ref: "#/components/responses/DatasetChanged"}
        default: {$ref: "#/components/responses/Error"}
  /datasets/{name}/tables/{table}:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/table"}]
    post:
      operationId: putRows
      summary: Add or replace rows by key
      parameters: [{$ref: "#/components/parameters/sender"}]
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [data]
              properties:
                data: {type: string, format: binary}
                replace: {type: boolean, description: Also removes the rows that the file lacks}
                dry_run: {type: boolean, description: Says what would change and stores nothing}
                allow_blanks: {type: boolean, description: Lets an absent or blank column erase stored values}
      responses:
        "200": {$ref: "#/components/responses/DatasetChanged"}
        default: {$ref: "#/components/responses/Error"}
  /datasets/{name}/tables/{table}/replay:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/table"}]
    post:
      operationId: replayTable
      summary: Empty a table, and read its topic from the beginning
      responses:
        "200": {$ref: "#/components/responses/DatasetChanged"}
        default: {$ref: "#/components/responses/Error"}
  /datasets/{name}/undo:
    parameters: [{$ref: "#/components/parameters/name"}]
    post:
      operationId: undoDatasetUpload
      summary: Take back the last upload
      responses:
        "200": {$ref: "#/components/responses/DatasetChanged"}
        default: {$ref: "#/components/responses/Error"}
  /datasets/{name}/forget:
    parameters: [{$ref: "#/components/parameters/name"}]
    post:
      operationId: forgetInDataset
      summary: Erase people from the dataset and all its analyses
      requestBody: {$ref: "#/components/requestBodies/People"}
      responses:
        "200": {$ref: "#/components/responses/DatasetChanged"}
        default: {$ref: "#/components/responses/Error"}
  /health:
    get:
      operationId: health
      summary: Whether Kafka can take records and every role has joined its group. Also at /health/readiness.
      security: []
      responses:
        "200": {description: Up}
        "503": {description: Down}
  /health/liveness:
    get:
      operationId: liveness
      summary: Whether the API has the memory and threads to answer, whatever the state of Kafka
      security: []
      responses:
        "200": {description: Up}
        "503": {description: Down}
  /prometheus:
    get:
      operationId: metrics
      summary: Metrics in Prometheus's text format
      responses:
        "200": {description: The metrics}
        default: {$ref: "#/components/responses/Error"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
  parameters:
    sender:
      name: sender
      in: query
      description: Who sent the change, for the account of its version. It is not checked.
      schema: {type: string}
    name:
      name: name
      in: path
      required: true
      schema: {type: string, pattern: "^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$"}
    number:
      name: number
      in: path
      required: true
      schema: {type: integer, minimum: 1}
    table:
      name: table
      in: path
      required: true
      schema: {type: string}
  requestBodies:
    People:
      required: true
      content:
        application/json:
          schema:
            type: object
            required: [ids]
            properties:
              ids: {type: array, minItems: 1, items: {type: string}}
              allow_absent: {type: boolean, description: Accepts ids that are not in the data now}
  responses:
    Dataset:
      description: Counts and names, and never a row
      content: {application/json: {schema: {type: object}}}
    DatasetChanged:
      description: Where the dataset now stands
      content:
        application/json:
          schema:
            type: object
            required: [dataset, state, message, warnings, analyses]
            properties:
              dataset: {type: string}
              position: {type: integer}
              state: {type: string, enum: [stored, unchanged, dry_run, deleted]}
              message: {type: string}
              changes: {type: object, description: "rows_added, rows_changed and rows_removed"}
              warnings: {type: array, items: {type: string}}
              analyses: {type: array, items: {type: object}}
              erasure: {$ref: "#/components/schemas/Erasure"}
    View:
      description: Blocks of HTML and plot definitions, from the dashboard role alone. Their shape may change in any release.
      content: {application/json: {schema: {type: object}}}
    Summary:
      description: summary.json
      content: {application/json: {schema: {$ref: "#/components/schemas/Summary"}}}
    Briefs:
      description: Summaries cut down to their state, progress, estimand and tau, with queued, submitted_at and changes
      content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Summary"}}}}
    Accepted:
      description: 202 where the version that is named will hold the change, and 200 for a dry run or a change that makes no version
      content:
        application/json:
          schema:
            type: object
            required: [name, version, state, created, warnings]
            properties:
              name: {type: string}
              version: {type: integer}
              state: {type: string, description: "The version's state, or dry_run"}
              message: {type: string}
              created: {type: boolean}
              queued: {type: boolean}
              cohort: {type: object, description: Absent only if forget leaves rows that make no cohort}
              changes: {type: object, description: "rows_added, rows_changed, rows_removed, people, visits and deaths"}
              ignored_columns: {type: array, items: {type: string}}
              erasure: {$ref: "#/components/schemas/Erasure"}
              warnings: {type: array, items: {type: string}}
    Changed:
      description: Where the analysis now stands
      content:
        application/json:
          schema:
            type: object
            required: [name, state]
            properties:
              name: {type: string}
              version: {type: integer}
              state: {type: string}
              message: {type: string}
              erasure: {$ref: "#/components/schemas/Erasure"}
    Error:
      description: >
        400 a bad request or analysis file, 401 no token, 403 a wrong Host, Origin or token, 404 no such analysis or dataset,
        409 not complete or nothing to undo, 413 too large, 422 bad data, 429 too many changes are waiting, 503 Kafka is unreachable. A refused upload changes nothing.
      content:
        application/json:
          schema:
            type: object
            required: [error]
            properties:
              error: {type: string}
  schemas:
    Erasure:
      type: object
      required: [removed, conditions, not_reached]
      properties:
        removed: {type: string}
        off_disk_by: {type: string, format: date-time, description: Absent if the topics' settings set no limit or may not be read}
        conditions: {type: string}
        not_reached: {type: array, items: {type: string}}
    State:
      type: string
      enum: [running, complete, failed, cancelled, superseded]
    Estimate:
      type: object
      nullable: true
      description: Null before the first draw, and for a version that stopped short. The interval is 95%, and null in a run's first 20 draws.
      required: [mean, lower, upper]
      properties:
        mean: {type: number, nullable: true}
        sd: {type: number, nullable: true}
        median: {type: number, nullable: true}
        lower: {type: number, nullable: true}
        upper: {type: number, nullable: true}
    Summary:
      type: object
      description: docs/summary.schema.json gives every field.
      required: [name, version, state, draws, tau]
      properties:
        name: {type: string}
        version: {type: integer}
        state: {$ref: "#/components/schemas/State"}
        draws: {type: integer}
        draws_planned: {type: integer}
        progress:
          type: object
          description: While running; shares from 0 to 1
          properties:
            burn_in: {type: number}
            draws: {type: number}
        error: {type: string}
        answer: {type: string}
        tau: {$ref: "#/components/schemas/Estimate"}
        mean_exposed: {$ref: "#/components/schemas/Estimate"}
        mean_unexposed: {$ref: "#/components/schemas/Estimate"}
        waves: {type: array, items: {type: object}}
        regimes: {type: array, items: {type: object}}
        contrasts: {type: array, items: {type: object}}
        cohort: {type: object}
        models: {type: object}
        checks: {type: object}
        warnings: {type: array, items: {type: string}}
        provenance: {type: object}
